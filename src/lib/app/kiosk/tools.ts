import { resolve } from '$app/paths';
import type { Pathname, ResolvedPathname } from '$app/types';
import { devices } from '$lib/catalogue';
import { JOBS } from '../navigation/jobs';

const [inspect, bench, ...others] = JOBS;

/** What a kiosk can offer: each job, and each device by itself. */
export const TOOLS = [
  ...[inspect, ...others].map(({ path, name, title, icon }) => ({
    path: path as string,
    name: name as string,
    purpose: title as string,
    icon,
  })),
  ...devices.map(({ id, name, purpose }) => ({
    path: `/devices/${id}/`,
    name,
    purpose,
    icon: bench.icon,
  })),
];

/** Opened like this, a tool reconnects to the device that it remembers, disarmed. */
export function resumed(path: string): ResolvedPathname {
  return resolve(`${path}#resume` as Pathname);
}
