import type { FormatEntry } from '../inspection/format';
import type { DeviceEntry } from '../instrument/device';

export const formats: readonly FormatEntry[] = [];

export const devices: readonly DeviceEntry[] = [];
