export const BAUD_RATES = [
  1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 921_600,
];

/** Such as "9600 baud, 8N1". */
export function showLine({
  baudRate,
  dataBits = 8,
  parity = 'none',
  stopBits = 1,
}: SerialOptions): string {
  return `${baudRate} baud, ${dataBits}${parity[0].toUpperCase()}${stopBits}`;
}

/** With its start, parity and stop bits. */
export function byteMsOn({
  baudRate,
  dataBits = 8,
  parity = 'none',
  stopBits = 1,
}: SerialOptions): number {
  return ((1 + dataBits + Number(parity !== 'none') + stopBits) * 1000) / baudRate;
}
