export * from './archive.js';
export * from './archive-builder.js';
export * from './archive-view.js';
export * from './catalog-view.js';
export * from './entities.js';
export * from './links.js';
export * from './name-search.js';
export { packSections, Sections } from './sections.js';
export * from './steps.js';
export { archiveInSteps, openArchive } from './stored-archive.js';
export * from './succession.js';
export {
  checkNumber,
  dangling,
  type EntityType,
  invalidData,
  labelOf,
  quoted,
} from './validation.js';
