import { settingsOf, type Device } from '../device';
import type { DeviceState } from '../worker/device-worker';

/** Every alarm that the device last reported, each once. */
export function activeAlarms(device: Device, state: DeviceState | undefined): string[] {
  const lines = settingsOf(device).flatMap(([id, { isAlarm, explain }]) => {
    const value = state?.readings[id]?.value;
    return isAlarm && explain && typeof value === 'number' ? explain(value) : [];
  });
  return [...new Set(lines)];
}
