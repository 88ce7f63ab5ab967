import { endingIn, type Seal } from '$lib/instrument/checksum-forms';
import { crc8, REPLY_BYTES, slowSum, START } from './frames';
import { SLOW } from './packing';

const ofReplies: Seal = {
  id: 'checksum',
  label: 'Checksum',
  bits: 8,
  likely: ['fromZero'],
  forms: { fromZero: { label: 'A CRC that starts from 0', of: ({ covered }) => crc8(covered, 0) } },
  open(bytes, isRequest) {
    if (bytes[0] !== START) return undefined;
    const frame = isRequest ? bytes : bytes.subarray(0, REPLY_BYTES);
    return endingIn(frame, crc8(frame.subarray(0, -1)));
  },
};

const ofSamples: Seal = {
  id: 'sampleChecksum',
  label: 'Checksum of slow samples',
  bits: 16,
  open(bytes) {
    if (bytes[0] !== SLOW.start) return undefined;
    const covered = bytes.subarray(0, SLOW.bytes - 2);
    return {
      length: SLOW.bytes,
      covered,
      stated: bytes[covered.length] * 256 + bytes[covered.length + 1],
      due: slowSum(bytes),
      with: (value = 0) => Uint8Array.of(...covered, value >> 8, value & 0xff),
    };
  },
};

export const seals = [ofReplies, ofSamples];
