import { settingsOf, type Device } from '../device';
import type { BenchState } from '../worker/bench';

/** Every alarm that the device last reported, each once. */
export function activeAlarms(device: Device, state: BenchState | undefined): string[] {
  const lines = settingsOf(device).flatMap(([id, { isAlarm, explain }]) => {
    const value = state?.readings[id]?.value;
    return isAlarm && explain && typeof value === 'number' ? explain(value) : [];
  });
  return [...new Set(lines)];
}
