import { concatBytes } from '$lib/bytes/bytes';
import { unsignedAt } from '$lib/bytes/integers';
import { NoAnswer, type Ask, type RequestQueue } from '$lib/instrument/queue';
import { BLOCK_BYTES, COMMAND, decode, encode, HOST, type Area } from './frames';

export type MemoryAreas = Partial<Record<Area, Uint8Array>>;

const HEAD_BYTES = 12;
const ATTEMPTS = 3;
/** The top bit of a block's number has another meaning. */
const LAST_BLOCK = 0x7f;

async function readOnce(ask: Ask, address: number, command: number): Promise<MemoryAreas> {
  const block = async (number: number): Promise<Uint8Array> =>
    decode(await ask(encode(address, HOST, command, number), { isOnce: true })).data;
  let bytes = await block(0);
  if (bytes[0] !== 0 || bytes[1] !== 1) {
    throw new Error(
      `The controller uses communication version ${bytes[0]}.${bytes[1]}, and only 0.1 is documented.`,
    );
  }
  const areas: Area[] = [
    'io',
    'flag',
    'parameter',
    command === COMMAND.status ? 'process' : 'system',
  ];
  const totalOf = (all: number[]): number => all.reduce((sum, size) => sum + size, HEAD_BYTES);
  const [little, big] = (['little', 'big'] as const).map((order) =>
    areas.map((_, i) => unsignedAt(bytes, 2 + i * 2, 2, order)),
  );
  // A first block that is not full is the only one.
  const most = bytes.length < BLOCK_BYTES ? bytes.length : (LAST_BLOCK + 1) * BLOCK_BYTES;
  const sizes = totalOf(little) > most && totalOf(big) <= most ? big : little;
  const total = totalOf(sizes);
  for (let number = 1; bytes.length < total; number++) {
    const next = number > LAST_BLOCK ? [] : await block(number);
    if (next.length === 0)
      throw new Error(`The controller announced ${total} bytes, but sent ${bytes.length}.`);
    bytes = concatBytes([bytes, next]);
  }
  let at = HEAD_BYTES;
  return Object.fromEntries(areas.map((area, i) => [area, bytes.slice(at, (at += sizes[i]))]));
}

/** Reads the status or the parameters whole. After a failure it starts again at block 0 (section 3.2). */
export function readBlocks(
  queue: RequestQueue,
  address: number,
  command: number,
): Promise<MemoryAreas> {
  return queue.alone(async (ask) => {
    for (let attempt = 1; ; attempt++) {
      try {
        return await readOnce(ask, address, command);
      } catch (thrown) {
        if (!(thrown instanceof NoAnswer) || attempt === ATTEMPTS) throw thrown;
      }
    }
  });
}
