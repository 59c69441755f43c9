/** The most bytes that the files of one model may have together. */
export const MAX_FILE_BYTES = 512 * 2 ** 20;
