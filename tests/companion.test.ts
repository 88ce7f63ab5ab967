import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { WebSocket } from 'ws';
import { expect, test } from './rigs/app';
import { fieldbeam } from './rigs/companion';

const origin = 'http://elsewhere.example';

test('the relay refuses a foreign Origin and a foreign Host', async ({ companion, request }) => {
  const data = { token: companion.token };
  const pair = (headers) => request.post('/relay/pair', { data, headers });
  expect((await pair({ origin: companion.url })).status()).toBe(200);
  expect((await pair({ origin })).status()).toBe(403);
  expect((await request.get('/relay/token', { headers: { origin } })).status()).toBe(403);

  const socket = new WebSocket(`${companion.url.replace('http', 'ws')}/relay/socket`, { origin });
  expect((await once(socket, 'error'))[0].message).toContain('403');

  const rebound = get(`${companion.url}/relay/token`, { headers: { host: 'elsewhere.example' } });
  expect((await once(rebound, 'response'))[0].resume().statusCode).toBe(403);
});

test('inspect and convert say what went wrong, by their exit status too', () => {
  const file = (name, hex) => {
    writeFileSync(test.info().outputPath(name), Buffer.from(hex, 'hex'));
    return test.info().outputPath(name);
  };
  const header = (points) => `494c444100000005${'00'.repeat(16)}000${points}000000010000`;
  const whole = file('whole.ild', `${header(1)}0001000280ff0000${header(0)}`);
  const cut = file('cut.ild', `${header(2)}0001000200ff0000`);
  const unknown = file('unknown.ild', '89504e470d0a1a0a');
  const statuses = [[whole], [whole, cut], [cut, unknown], ['missing.ild']].map(
    (files) => fieldbeam('inspect', ...files).status,
  );
  expect(statuses).toEqual([0, 1, 2, 2]);
  const lines = fieldbeam('inspect', '--json', whole, cut).stdout.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line).summary.points)).toEqual([1, 1]);

  const output = test.info().outputPath('out.docx');
  expect(fieldbeam('convert', whole, output)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('It converts to'),
  });
  expect(existsSync(output)).toBe(false);
  expect(fieldbeam('frobnicate').stderr).toContain('no command');
});
