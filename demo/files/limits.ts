/** The most bytes that the files of one model may have together. */
export const MAX_FILE_BYTES = 512 * 2 ** 20;

/** The most triangles, lines and points together. Compression and instancing let a small file hold any number. */
export const MAX_PRIMITIVES = 20_000_000;

export const formatCount = (count: number): string => count.toLocaleString('en');

/** Throws if the files are too large together, naming the largest. */
export function checkFileSizes(files: readonly { name: string; size: number }[]): void {
  const total = files.reduce((sum, file) => sum + file.size, 0);
  if (total <= MAX_FILE_BYTES) return;
  const largest = files.reduce((a, b) => (b.size > a.size ? b : a));
  const size = `${formatCount(Math.ceil(total / 2 ** 20))} MiB${files.length > 1 ? ' with the other files' : ''}`;
  throw new Error(`${largest.name}: too large (${size}); the limit is ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
}

export function checkPrimitiveCount(count: number): void {
  if (count > MAX_PRIMITIVES)
    throw new Error(`too large; the limit is ${formatCount(MAX_PRIMITIVES)} triangles, lines and points`);
}
