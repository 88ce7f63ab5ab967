import { error } from '@sveltejs/kit';
import type { Component } from 'svelte';
import { deviceView } from '$lib/app/views';
import { startDeviceWorker } from '$lib/app/workers/start';
import { devices } from '$lib/catalogue';
import { connectionTo, type DeviceViewProps } from '$lib/instrument/views/connection.svelte';
import type { EntryGenerator, PageLoadEvent } from './$types';

export const entries: EntryGenerator = () => devices.map(({ id }) => ({ id }));

export async function load({
  params,
}: PageLoadEvent): Promise<DeviceViewProps & { View?: Component<DeviceViewProps> }> {
  const entry = devices.find(({ id }) => id === params.id);
  if (!entry) error(404, 'There is no such device.');
  const [connection, View] = await Promise.all([
    connectionTo(entry, startDeviceWorker),
    deviceView(entry.id),
  ]);
  return { connection, View };
}
