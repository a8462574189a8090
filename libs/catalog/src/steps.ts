/** Long work that yields often, so that whoever runs it can let other work in between. */
export type Steps<Result> = Generator<void, Result, void>;

const ROWS_A_STEP = 64;

export function* eachInSteps<Row>(
  rows: readonly Row[],
  visit: (row: Row, index: number) => void,
): Steps<void> {
  for (let first = 0; first < rows.length; first += ROWS_A_STEP) {
    const end = Math.min(first + ROWS_A_STEP, rows.length);
    for (let index = first; index < end; index++) visit(rows[index]!, index);
    yield;
  }
}

/** For a caller that keeps no one waiting. */
export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
