import { equalBytes, viewOf } from '$lib/bytes/bytes';
import type { MakeSimulator } from '$lib/instrument/simulation';
import { AT, DEGREES_PER_COUNT, FLAG, PACKET_BYTES, PACKET_TYPE } from './packet';
import { acknowledgementOf } from './protocol';

const REPEAT_MS = 2500;
const BETWEEN_SHOTS_MS = 400;
const TRIP_START_S = Date.UTC(2026, 0, 10, 9, 30) / 1000;

/** Metres, azimuth and inclination. */
const LEGS = [
  [8.42, 41, -12],
  [5.13, 88, -31],
  [11.7, 132, -4],
  [6.9, 205, 6],
];

function packetOf(
  index: number,
  [metres, azimuth, inclination]: number[],
  isLeg: boolean,
): Uint8Array {
  const packet = new Uint8Array(PACKET_BYTES).fill(0xff);
  const view = viewOf(packet);
  packet.set([PACKET_TYPE.shot, isLeg ? 0xff & ~FLAG.leg : 0xff, 0]);
  view.setUint16(3, Math.round(metres * 1000), true);
  view.setUint16(AT.azimuth, Math.round(azimuth / DEGREES_PER_COUNT), true);
  view.setInt16(AT.inclination, Math.round(inclination / DEGREES_PER_COUNT), true);
  view.setUint16(AT.roll, 0, true);
  view.setUint32(AT.time, TRIP_START_S + index * 20, true);
  return packet;
}

/** At each station two splays, then the leg three times. Only the third reading has the leg flag. */
function trip(): Uint8Array[] {
  return LEGS.flatMap(([metres, azimuth, inclination], station) =>
    [
      [1.2 + station / 3, azimuth - 90, 2],
      [2.1 - station / 4, azimuth + 90, -3],
      ...[0, 0.2, -0.1].map((off) => [metres + off / 50, azimuth + off, inclination - off]),
    ].map((reading, i) => packetOf(station * 5 + i, reading, i === 4)),
  );
}

export const simulator: MakeSimulator = ({ send }) => {
  const unsent = trip();
  let timer = setTimeout(offer, BETWEEN_SHOTS_MS);

  function offer(): void {
    if (unsent.length === 0) return;
    send(unsent[0]);
    timer = setTimeout(offer, REPEAT_MS);
  }

  return {
    receive(bytes) {
      if (unsent.length === 0 || !equalBytes(bytes, acknowledgementOf(unsent[0]))) return;
      unsent.shift();
      clearTimeout(timer);
      timer = setTimeout(offer, BETWEEN_SHOTS_MS);
    },
    close: () => clearTimeout(timer),
  };
};
