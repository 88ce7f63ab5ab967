/** Such as `1:07.25`. */
export function clockText(timeS: number, decimals = 2): string {
  const whole = Math.floor(Math.max(timeS, 0) * 10 ** decimals + 1e-6) / 10 ** decimals;
  return `${Math.floor(whole / 60)}:${(whole % 60).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, '0')}`;
}
