import { defineRules } from '$lib/inspection/finding';
import type { Format } from '$lib/inspection/format';
import { decodeText } from '$lib/text/encoding';
import { findList, readList, type Lists } from '../lists/lists';

const RULES = defineRules('ilrs-list', { badLine: 'error', title: 'note' });

export const format: Format<Lists> = {
  kind: 'text',
  recognise: ({ head }) => findList(head) !== undefined,
  read(file, { findings }) {
    const text = decodeText(file.text);
    for (const { line } of findList(text)?.above ?? [])
      findings.add(RULES.title, { line }, 'This line is taken for a title.');
    return readList(text, (line, why) => findings.add(RULES.badLine, { line }, why));
  },
  summarise: ({ targets, stations }) => ({
    targets: targets.length,
    pads: new Set(stations.map(({ pad }) => pad)).size,
  }),
  queries: () => ({}),
  exports: [],
  sample: () => ({
    name: 'sample-targets.csv',
    content: ['name,ilrs_id,sic,norad,bin_s,v1_type\ntestsat,9999901,9999,99999,30,1\n'],
  }),
};
