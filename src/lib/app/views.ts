// Views are found by file name, so that the catalogue stays free of Svelte and runs in a worker.
import type { Component } from 'svelte';
import type { FormatViewProps } from '$lib/inspection/view';
import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';

type Views<Props extends object> = Record<string, () => Promise<Component<Props>>>;

const FORMAT_VIEWS: Views<FormatViewProps> = import.meta.glob<Component<FormatViewProps>>(
  '../**/views/*.format.svelte',
  { import: 'default' },
);
const DEVICE_VIEWS: Views<DeviceViewProps> = import.meta.glob<Component<DeviceViewProps>>(
  '../devices/*/views/*.device.svelte',
  { import: 'default' },
);

async function load<Props extends object>(
  views: Views<Props>,
  name: string,
): Promise<Component<Props> | undefined> {
  const view = await Object.entries(views).find(([path]) => path.endsWith(`/${name}`))?.[1]();
  // Running a view's scripts and then mounting it would make one long task.
  await new Promise((resolve) => setTimeout(resolve));
  return view;
}

export const hasFormatView = (id: string): boolean =>
  Object.keys(FORMAT_VIEWS).some((path) => path.endsWith(`/${id}.format.svelte`));

export function formatView(id: string): Promise<Component<FormatViewProps> | undefined> {
  return load(FORMAT_VIEWS, `${id}.format.svelte`);
}

export function deviceView(id: string): Promise<Component<DeviceViewProps> | undefined> {
  return load(DEVICE_VIEWS, `${id}.device.svelte`);
}
