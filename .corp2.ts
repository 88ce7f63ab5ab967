import { read, opened } from './tests/rigs/caves';
import { filesNamed } from './src/companion/files';
import inspector from 'node:inspector/promises';
const s = new inspector.Session();
s.connect();
await s.post('Profiler.enable');
await s.post('Profiler.start');
await opened(await filesNamed(['/tmp/s14/big/all.svx']));
const { profile: p } = await s.post('Profiler.stop');
const m = {};
for (const n of p.nodes) {
  const k = n.callFrame.functionName + ' ' + n.callFrame.url.split('/').at(-1);
  m[k] = (m[k] ?? 0) + n.hitCount;
}
console.log(
  Object.entries(m)
    .sort((a, b) => b[1] - a[1])
    .slice(0, 22)
    .map((e) => e.join(':'))
    .join('; '),
);
for (const [n, t] of Object.entries({
  'a.svx': ('a' + ','.repeat(300) + '\n').repeat(200),
  'b.svx': '*begin a\n'.repeat(20000),
  'c.th': 'survey a\n'.repeat(20000) + 'centreline\n' + 'group\n'.repeat(20000),
  'd.srv': '#units feet\n' + ('a b ' + '<('.repeat(4000) + '\n').repeat(100),
  'e.sql': 'INSERT into surveys values( ' + '"a" x'.repeat(1900) + ');\n',
})) {
  const t0 = performance.now();
  const r = await read({ [n]: t });
  console.log(n, Math.round(performance.now() - t0), [...new Set(r.rules)].join());
}
