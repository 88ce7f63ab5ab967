import type { Page } from '@playwright/test';

export interface SerialRig {
  page: Page;
  line: { send(bytes: Uint8Array): void; onBytes(take: (bytes: Uint8Array) => void): void };
  close(): Promise<void>;
}

// Test rigs have no types, and a static import would put this one before the type checker.
const rigs = await import(new URL('../tests/rigs/serial.ts', import.meta.url).href);
export const openSerialRig: (folder: string, url: string, usbIds?: number[]) => Promise<SerialRig> =
  rigs.openSerialRig;
