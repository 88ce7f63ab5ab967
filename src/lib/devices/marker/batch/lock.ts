// What would make a part bear the wrong text, or spoil the count of parts, while a batch is open.
import type { Effect } from '$lib/instrument/protocol';

const SPOILING = new RegExp(
  `^(${[
    ...[
      'message',
      'selection',
      'selectByKey',
      'startTable',
      'reloadTable',
      'addToTable',
      'deleteTable',
    ],
    ...[
      'text\\d+',
      'writeField',
      'counter\\d+',
      'setSequential',
      'repeats',
      'fifoOff',
      'fifoEmpty',
    ],
    ...['setCounts', 'clearCounts', 'configuration', 'usbLoad', 'handlerOn', 'baudRate'],
  ].join('|')})$`,
);

export const LOCKED = 'A batch is open, and this would spoil it. Finish or close the batch first.';

export const isSpoilingRow = (id: string): boolean => SPOILING.test(id);

/** What a raw frame does to a batch is not known, unless it only reads or turns something off. */
export const isSpoilingEffect = (effect: Effect): boolean =>
  effect !== 'read' && effect !== 'safer';
