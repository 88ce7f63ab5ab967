import { toHex } from '$lib/bytes/hex';
import { csvTable } from '$lib/text/csv';
import { fixed } from '$lib/text/numbers';
import { describeUtc } from '$lib/text/utc';
import { bearingText, polarTexts } from '../model/vector';
import { decodeShot, localTimeText, type Shot } from './packet';

export type Fact = [label: string, value: string];

function kindText({ kind, startsScan, mark }: Shot): string {
  return [startsScan ? 'scan start' : kind, mark].filter(Boolean).join(', ');
}

export function shotCells(packet: Uint8Array): string[] {
  const shot = decodeShot(packet);
  return [describeUtc(shot.localTimeS), kindText(shot), ...polarTexts(shot), shot.errors.join(' ')];
}

/** Every field of a packet. */
export function shotFacts(packet: Uint8Array): Fact[] {
  const shot = decodeShot(packet);
  const [distance, azimuth, inclination] = polarTexts(shot);
  return [
    ['Time', describeUtc(shot.localTimeS)],
    ['Flags', kindText(shot)],
    ['Distance', `${distance} m`],
    ['Azimuth', `${azimuth}°`],
    ['Inclination', `${inclination}°`],
    ['Roll', `${bearingText(shot.rollDeg)}°`],
    ['Signal quality', String(shot.quality)],
    ...shot.sensors.flatMap(({ gravityG, fieldUt, dipDeg, gravity, field }, i): Fact[] => [
      [`Gravity ${i + 1}`, `${fixed(gravityG, 4)} g (${gravity.join(', ')})`],
      [`Field ${i + 1}`, `${fixed(fieldUt, 2)} µT (${field.join(', ')})`],
      [`Dip ${i + 1}`, `${fixed(dipDeg, 2)}°`],
    ]),
    ['Accuracy', shot.errors.join(' ') || 'Within tolerance'],
    ['Packet', toHex(packet)],
  ];
}

export function shotsAsCsv(packets: readonly Uint8Array[]): Iterable<string> {
  const ofSensors = 'gravity#_g field#_ut dip#_deg gx# gy# gz# mx# my# mz#';
  const header = [
    'local_time kind distance_m azimuth_deg inclination_deg roll_deg mark signal_quality',
    ...['1', '2'].map((pair) => ofSensors.replaceAll('#', pair)),
    'errors packet',
  ];
  const rows = packets.map((packet) => {
    const shot = decodeShot(packet);
    return [
      localTimeText(shot.localTimeS),
      shot.kind,
      ...polarTexts(shot),
      bearingText(shot.rollDeg),
      shot.mark,
      shot.quality,
      ...shot.sensors.flatMap(({ gravityG, fieldUt, dipDeg, gravity, field }) => [
        fixed(gravityG, 4),
        fixed(fieldUt, 2),
        fixed(dipDeg, 2),
        ...gravity,
        ...field,
      ]),
      shot.errors.join(' '),
      toHex(packet, ''),
    ];
  });
  return csvTable(header.join(' ').split(' '), rows);
}
