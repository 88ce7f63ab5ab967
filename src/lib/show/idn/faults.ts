// What can be wrong with a stream. A file shows it as a finding, and a unit as a flag.
import { defineRules } from '$lib/inspection/finding';
import { INPUT, PIPELINE } from './acknowledgement';

/** An error loses data, a warning breaks the standard, a note is legal but may surprise. */
export const RULES = defineRules('idn', {
  badPacket: 'error',
  badMessage: 'error',
  closedChannel: 'error',
  unknownService: 'error',
  serviceBusy: 'error',
  badConfiguration: 'error',
  matchBits: 'error',
  wrongChunkType: 'error',
  partSample: 'error',
  lostFragment: 'error',
  lostSegment: 'error',
  levelCount: 'error',
  packetsMissing: 'warning',
  packetRepeated: 'warning',
  packetOutOfOrder: 'warning',
  linkTimeout: 'warning',
  notConnected: 'warning',
  unknownCommand: 'warning',
  badReply: 'warning',
  unitComplains: 'warning',
  messageTooLong: 'warning',
  timeRunsBack: 'warning',
  discontinuity: 'warning',
  tooFewSamples: 'warning',
  noDuration: 'warning',
  litStart: 'warning',
  unusedBits: 'warning',
  unknownTag: 'warning',
  matchUnchanged: 'warning',
  configurationTooRare: 'warning',
  configurationTooSoon: 'warning',
  startCode: 'warning',
  dmxTooFast: 'warning',
  voidMode: 'note',
  fastSamples: 'note',
  oddWavelengths: 'note',
  blankedByIntensity: 'note',
  emptyFrame: 'note',
  openAtStart: 'note',
  notClosed: 'note',
});

export type Fault = keyof typeof RULES;
export type OnFault = (fault: Fault, message: string) => void;

export const INPUT_FLAGS: Partial<Record<Fault, number>> = {
  badMessage: INPUT.invalid,
  messageTooLong: INPUT.invalid,
  closedChannel: INPUT.closedChannel,
  timeRunsBack: INPUT.beforeProcessTime,
  packetsMissing: INPUT.outOfSequence | INPUT.missing,
  packetRepeated: INPUT.outOfSequence | INPUT.duplicate,
  packetOutOfOrder: INPUT.outOfSequence,
};

export const PIPELINE_FLAGS: Partial<Record<Fault, number>> = {
  unknownService: PIPELINE.service,
  serviceBusy: PIPELINE.busy,
  badConfiguration: PIPELINE.configuration,
  matchBits: PIPELINE.mismatch,
  wrongChunkType: PIPELINE.chunkType,
  partSample: PIPELINE.payload,
  levelCount: PIPELINE.payload,
  startCode: PIPELINE.payload,
  lostFragment: PIPELINE.fragments,
  lostSegment: PIPELINE.continuity,
  discontinuity: PIPELINE.continuity,
  tooFewSamples: PIPELINE.tooShort,
  noDuration: PIPELINE.range,
};
