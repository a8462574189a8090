import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

// The rules that need types are in .oxlintrc.json, for Oxlint runs them in a tenth of the time.
export default defineConfig(
  { ignores: ['dist', 'coverage', 'apps/web/src/api/schema.d.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      // The compiler and the test runner find undefined names.
      'no-undef': 'off',
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{apps,libs,migrations}/**/*.ts'],
    ignores: ['apps/web/**', '**/*.test.ts', '**/*.fixture.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['apps/web/src/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts'],
    plugins: { 'react-hooks': reactHooks },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
    },
  },
);
