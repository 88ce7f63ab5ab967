// The reply to a realtime packet that asks for one (IDN-Hello 6.3.3).
import { viewOf } from '$lib/bytes/bytes';
import { hex } from '$lib/bytes/hex';
import { flagsInWords, type FlagWords } from './fields';

export const RESULT = {
  passed: 0x00,
  notConnected: 0xeb,
  occupied: 0xec,
  excluded: 0xed,
  badPayload: 0xee,
  failed: 0xef,
} as const;

const RESULT_WORDS: Record<number, string> = {
  [RESULT.passed]: 'Passed to the session',
  [RESULT.notConnected]: 'There was no connection to close',
  [RESULT.occupied]: 'All sessions are occupied',
  [RESULT.excluded]: 'This client group is excluded',
  [RESULT.badPayload]: 'The payload is invalid',
  [RESULT.failed]: 'Processing failed',
};

export const INPUT = {
  closedChannel: 0x2000,
  beforeProcessTime: 0x0800,
  late: 0x0400,
  invalid: 0x0100,
  missing: 0x0040,
  duplicate: 0x0020,
  outOfSequence: 0x0010,
  isNew: 0x0001,
} as const;

export const PIPELINE = {
  device: 0x4000,
  payload: 0x2000,
  range: 0x1000,
  tooShort: 0x0800,
  continuity: 0x0400,
  mismatch: 0x0200,
  chunkType: 0x0100,
  configuration: 0x0080,
  fragments: 0x0040,
  busy: 0x0020,
  service: 0x0010,
  closed: 0x0002,
  routed: 0x0001,
} as const;

export const STATUS = { hasOpenChannels: 0x01 } as const;

export const INPUT_WORDS: FlagWords = [
  [0x8000, 'Internal error at the input'],
  [INPUT.closedChannel, 'Data came on a closed channel'],
  [INPUT.beforeProcessTime, 'Messages were dropped because their time had passed'],
  [INPUT.late, 'Messages came late'],
  [0x0200, 'The input buffer overran'],
  [INPUT.invalid, 'A message was invalid'],
  [0x0080, 'Other sequence error'],
  [INPUT.missing, 'Packets are missing'],
  [INPUT.duplicate, 'Packets came twice'],
  [INPUT.outOfSequence, 'Packets came out of sequence'],
  [0x0008, 'Messages had to be put in order'],
  [INPUT.isNew, 'New connection'],
];

export const PIPELINE_WORDS: FlagWords = [
  [0x8000, 'Internal error in processing'],
  [PIPELINE.device, 'The output device ran under, ran over or failed'],
  [PIPELINE.payload, 'The data could not be decoded'],
  [PIPELINE.range, 'A value is out of range or not supported'],
  [PIPELINE.tooShort, 'A chunk was too short'],
  [PIPELINE.continuity, 'Chunks did not join'],
  [PIPELINE.mismatch, 'The data does not match the configuration'],
  [PIPELINE.chunkType, 'The chunk type does not suit the mode'],
  [PIPELINE.configuration, 'The configuration is invalid'],
  [PIPELINE.fragments, 'Fragments could not be put together'],
  [PIPELINE.busy, 'The service is busy'],
  [PIPELINE.service, 'The service or its mode is unknown'],
  [PIPELINE.closed, 'The channel is closed'],
  [PIPELINE.routed, 'The channel was routed'],
];

export const STATUS_WORDS: FlagWords = [
  [0x04, 'Messages are queued'],
  [0x02, 'Devices hold data'],
  [STATUS.hasOpenChannels, 'Channels are open'],
];

/** What a short acknowledgement lacks reads as 0, which for the last two means unknown. */
export interface Acknowledgement {
  result: number;
  input: number;
  pipeline: number;
  status: number;
  linkQuality: number;
  latencyUs: number;
}

/** The standard's has 12 bytes. Older units send 4, and some a 16-bit latency in 10. */
export type AcknowledgementBytes = 4 | 10 | 12;

export function encodeAcknowledgement(
  { result, input, pipeline, status, linkQuality, latencyUs }: Acknowledgement,
  size: AcknowledgementBytes = 12,
): Uint8Array {
  const bytes = new Uint8Array(12);
  bytes.set([size, result, input >> 8, input, pipeline >> 8, pipeline, status, linkQuality]);
  if (size === 12) viewOf(bytes).setUint32(8, latencyUs);
  else viewOf(bytes).setUint16(8, Math.min(latencyUs, 0xffff));
  return bytes.subarray(0, size);
}

export function decodeAcknowledgement(payload: Uint8Array): Acknowledgement | undefined {
  const [size = 0, result] = payload;
  if (size < 4 || payload.length < size) return undefined;
  const view = viewOf(payload);
  const [status, linkQuality] = size >= 8 ? payload.subarray(6) : [0, 0];
  return {
    result,
    input: view.getUint16(2),
    pipeline: size >= 8 ? view.getUint16(4) : 0,
    status,
    linkQuality,
    latencyUs: size >= 12 ? view.getUint32(8) : size >= 10 ? view.getUint16(8) : 0,
  };
}

export function resultInWords(result: number): string {
  return RESULT_WORDS[result] ?? `Unknown result 0x${hex(result)}`;
}

/** All that went wrong. A result of 0 alone means little: a busy service gives it too. */
export function complaintsOf({ result, input, pipeline }: Acknowledgement): string[] {
  return [
    ...(result === RESULT.passed ? [] : [resultInWords(result)]),
    ...flagsInWords(input & ~INPUT.isNew, INPUT_WORDS),
    ...flagsInWords(pipeline & ~(PIPELINE.routed | PIPELINE.closed), PIPELINE_WORDS),
  ];
}
