/** The most bytes that the files of one model may have together. */
export const MAX_FILE_BYTES = 512 * 2 ** 20;

/** The most triangles, lines and points in the model's shapes. Compression lets a small file hold any number. */
export const MAX_PRIMITIVES = 20_000_000;

/** The most of them when every placement of a shape counts, and the most placements. */
const MAX_PLACED = 200_000_000;
const MAX_INSTANCES = 1_000_000;

export const formatCount = (count: number): string => count.toLocaleString('en');

/** Throws if the files are too large together, naming the largest. */
export function checkFileSizes(files: readonly { name: string; size: number }[]): void {
  const total = files.reduce((sum, file) => sum + file.size, 0);
  if (total <= MAX_FILE_BYTES) return;
  const largest = files.reduce((a, b) => (b.size > a.size ? b : a));
  const size = `${formatCount(Math.ceil(total / 2 ** 20))} MiB${files.length > 1 ? ' with the other files' : ''}`;
  throw new Error(`${largest.name}: too large (${size}); the limit is ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
}

const atMost =
  (limit: number, things: string) =>
  (count: number): void => {
    if (count > limit) throw new Error(`too large; the limit is ${formatCount(limit)} ${things}`);
  };

export const checkPrimitiveCount = atMost(MAX_PRIMITIVES, 'triangles, lines and points');
export const checkPlacedCount = atMost(MAX_PLACED, 'triangles, lines and points, counting every copy');
export const checkInstanceCount = atMost(MAX_INSTANCES, 'placed parts');
