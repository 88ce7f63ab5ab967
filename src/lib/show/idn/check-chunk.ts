// The rules that a coding, or one chunk after another, must keep (IDN-Stream 3 to 6).
import { hex } from '$lib/bytes/hex';
import { counted, grouped } from '$lib/text/numbers';
import { lightOf } from '../picture/points';
import { SCAN_RATE } from '../picture/timing';
import { pointsOf, sampleCount, samplesPerS, type Chunk, type Coding } from './chunk';
import { DMX_LEVELS, fitsSubsets } from './dmx';
import type { OnFault } from './faults';
import { PRIMARIES_NM, type GraphicLayout } from './graphic-tags';
import { CHUNK, DELIMITER, FEWEST_SAMPLES } from './message';

/** Eleven bits at 250,000 baud. */
const DMX_BYTE_US = 44;

export function checkCoding(coding: Coding, fault: OnFault): void {
  if (coding.kind !== 'laser') return;
  const { unknownTags, signals } = coding.layout;
  for (const tag of unknownTags) {
    fault('unknownTag', `Tag 0x${hex(tag, 4)} is not in the standard. It was passed over.`);
  }
  const lines = signals.filter(({ kind }) => kind === 'colour');
  if (!lines.some(({ parameter }) => PRIMARIES_NM.includes(parameter))) {
    const message = `No colour is at ${PRIMARIES_NM.join(', ')} nm. Some projectors know no others, and stay dark.`;
    fault('oddWavelengths', message);
  }
}

function hasColourWithoutIntensity(
  { signals, sampleBytes }: GraphicLayout,
  data: Uint8Array,
): boolean {
  const intensity = signals.find(({ kind }) => kind === 'intensity');
  if (!intensity) return false;
  const lines = signals.filter(({ kind, head }) => kind === 'colour' && head === intensity.head);
  const lowByte = intensity.at + intensity.bytes - 1;
  for (let at = 0; at < data.length; at += sampleBytes) {
    if (data[at + intensity.at] || data[at + lowByte]) continue;
    for (const line of lines) if (data[at + line.at]) return true;
  }
  return false;
}

function checkFrame(chunk: Chunk, sampleBytes: number, fault: OnFault): void {
  const count = sampleCount(chunk);
  if (count === 0) {
    const message =
      'This frame is empty. Some projectors go on drawing the one before; black samples are safer.';
    return fault('emptyFrame', message);
  }
  if (count === 1) fault('tooFewSamples', 'A frame needs a start point and an end point.');
  if (lightOf(pointsOf({ ...chunk, data: chunk.data.subarray(0, sampleBytes) }).colour[0])) {
    fault('litStart', "A frame's first sample is its start point, and must be dark.");
  }
}

function checkWave(chunk: Chunk, before: Chunk | undefined, fault: OnFault): void {
  const count = sampleCount(chunk);
  if (count < FEWEST_SAMPLES) {
    const message = `This chunk has ${counted(count, 'sample')}; it needs ${FEWEST_SAMPLES}.`;
    fault('tooFewSamples', message);
  }
  const gapUs = before ? chunk.timeUs - before.timeUs - before.durationUs : 0;
  if (gapUs !== 0) {
    const where = `${grouped(Math.abs(gapUs))} µs ${gapUs > 0 ? 'after' : 'before'}`;
    fault('discontinuity', `This chunk begins ${where} the last one ends. They must join exactly.`);
  }
}

function checkSegment(chunk: Chunk, before: Chunk | undefined, fault: OnFault): boolean {
  const { sequence = 0, offset = 0 } = chunk.segment ?? {};
  if (offset + chunk.data.length > DMX_LEVELS + 1) {
    fault('levelCount', `This DMX packet has more than ${DMX_LEVELS} levels, so it was dropped.`);
    return false;
  }
  if (!before?.segment) return true;
  const isNew = (before.flags & DELIMITER) !== 0;
  const dueSequence = (before.segment.sequence + (isNew ? 1 : 0)) & 0xff;
  const dueOffset = isNew ? 0 : before.segment.offset + before.data.length;
  if (sequence !== dueSequence || offset !== dueOffset) {
    const message = `Byte ${dueOffset} of DMX packet ${dueSequence} was due, but byte ${offset} of packet ${sequence} came.`;
    fault('lostSegment', message);
  } else if (chunk.timeUs - before.timeUs < before.data.length * DMX_BYTE_US) {
    fault('dmxTooFast', 'This segment comes before DMX512 could have sent the last one.');
  }
  return true;
}

/** Returns whether the chunk can be used. `before` is the last one on its channel. */
export function checkChunk(chunk: Chunk, before: Chunk | undefined, fault: OnFault): boolean {
  const { coding, type, data } = chunk;
  if (coding.kind === 'dmx') {
    if (type === CHUNK.octetSegment) return checkSegment(chunk, before, fault);
    if (type === CHUNK.octetString && data[0] === 0) {
      fault('startCode', 'An octet string may not have the start code 0. Send dimmer levels.');
    }
    if (type === CHUNK.octetString || fitsSubsets(coding.subsets, data.length)) return true;
    const message = `The ${counted(data.length, 'level')} do not fit the configuration, so they were dropped.`;
    fault('levelCount', message);
    return false;
  }
  const { sampleBytes } = coding.layout;
  if (data.length % sampleBytes !== 0) {
    const message = `${counted(data.length, 'byte')} are no whole number of ${sampleBytes}-byte samples, so the chunk was dropped.`;
    fault('partSample', message);
    return false;
  }
  if (type === CHUNK.frame) checkFrame(chunk, sampleBytes, fault);
  else checkWave(chunk, before, fault);
  if (chunk.durationUs === 0 && sampleCount(chunk) > 1) {
    fault('noDuration', 'This chunk has samples but a duration of 0.');
  } else if (coding.kind === 'laser' && data.length > sampleBytes) {
    if (samplesPerS(chunk) > SCAN_RATE.max * 1.01) {
      const message = `This chunk has ${grouped(samplesPerS(chunk))} samples a second. Projectors need only take ${grouped(SCAN_RATE.max)}.`;
      fault('fastSamples', message);
    }
    if (hasColourWithoutIntensity(coding.layout, data)) {
      const message =
        'Samples have a colour but an intensity of 0. They are lit, as intensity is only for legacy systems. Blank in the colours too.';
      fault('blankedByIntensity', message);
    }
  }
  return true;
}
