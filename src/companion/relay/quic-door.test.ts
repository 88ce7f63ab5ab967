import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { quicDoor } from './quic-door';

// Deno runs the source as it is, so the test needs no build.
vi.mock('node:child_process', async (original) => {
  const real = await original();
  const fromSource = (args) => args.map((arg) => arg.replace(/door\.js$/, 'door.deno.ts'));
  return { spawn: vi.fn((file, args, options) => real.spawn(file, fromSource(args), options)) };
});

test('a new certificate needs no new process', async ({ skip }) => {
  const open = quicDoor('127.0.0.1', () => {});
  const first = await open();
  if (vi.mocked(spawn).mock.calls.length === 0) skip('Needs the optional deno package');
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 12.5 * 86_400_000);
  const second = await open();
  later.mockRestore();
  const children = vi.mocked(spawn).mock.results.map(({ value }) => value);
  await Promise.all(children.map((child) => (child.kill(), once(child, 'exit'))));
  expect(second.hash).not.toBe(first.hash);
  expect(second.port).toBeGreaterThan(0);
  expect(children).toHaveLength(1);
});
