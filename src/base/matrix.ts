/** 16 numbers, column-major. */
export type Matrix = ArrayLike<number>;

export const IDENTITY: readonly number[] = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** `a · b`, in doubles. */
export function multiply(a: Matrix, b: Matrix): number[] {
  return IDENTITY.map((_, i) => {
    const row = i % 4;
    const column = i - row;
    return a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2] + a[row + 12] * b[column + 3];
  });
}

export const rowOf = (matrix: Matrix, row: number): number[] => [0, 4, 8, 12].map((column) => matrix[column + row]);
