/** A mono WAV file of 8 bits at 8 kHz, with a click of 10 ms at each of these times. */
export function clickTrack(timesS: number[], lengthS: number) {
  const samples = Buffer.alloc(8000 * lengthS, 0x80);
  for (const timeS of timesS) samples.fill(0xf0, 8000 * timeS, 8000 * timeS + 80);
  const head = Buffer.from('RIFF....WAVEfmt ....................data....');
  head.writeUInt32LE(36 + samples.length, 4);
  head.write('1000000001000100401f0000401f000001000800', 16, 'hex');
  head.writeUInt32LE(samples.length, 40);
  return Buffer.concat([head, samples]);
}
