import { transfer } from 'comlink';

function collectBuffers(value: unknown, buffers: Set<ArrayBuffer>): void {
  if (ArrayBuffer.isView(value)) buffers.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) collectBuffers(part, buffers);
  }
}

/**
 * Marks every typed array in a worker's answer to be moved to the page, not copied. The worker
 * loses them, so hand over only what was made for this answer.
 */
export function handOver<T extends object>(answer: T): T {
  const buffers = new Set<ArrayBuffer>();
  collectBuffers(answer, buffers);
  return transfer(answer, [...buffers]);
}
