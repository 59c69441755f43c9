import { unzipSync, type UnzipFileInfo } from 'fflate';
import { MAX_FILE_BYTES } from '../../limits.js';
import { peek } from './text.js';

/** Text shrinks to about a fifth in an archive. */
const MAX_UNPACKED_BYTES = 2 * MAX_FILE_BYTES;

export const isZip = (bytes: Uint8Array): boolean => peek(bytes, 2) === 'PK';

/** The files of a ZIP archive whose paths are `wanted`. */
export function unzip(bytes: Uint8Array, wanted: (path: string) => boolean): [path: string, bytes: Uint8Array][] {
  let size = 0;
  const filter = ({ name, originalSize }: UnzipFileInfo): boolean =>
    wanted(name) && (size += originalSize) <= MAX_UNPACKED_BYTES;
  let files;
  try {
    files = unzipSync(bytes, { filter });
  } catch (cause) {
    throw new Error(`truncated or damaged: its archive cannot be unpacked (${(cause as Error).message})`, { cause });
  }
  if (size > MAX_UNPACKED_BYTES)
    throw new Error(`too large; the limit is ${MAX_UNPACKED_BYTES / 2 ** 20} MiB when unpacked`);
  return Object.entries(files);
}
