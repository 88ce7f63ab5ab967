import type { Format } from '$lib/inspection/format';
import { rememberSites } from '../pass/remembered-sites';
import type { Sites } from '../pass/sites';
import { isSinex, readSinex } from '../sinex/read';
import { sampleSinex } from '../sinex/sample';
import { listSites, type ListedSite } from './companions';

export interface SinexQueries {
  listed(): ListedSite[];
}

export const format: Format<Sites, SinexQueries> = {
  kind: 'text',
  recognise: ({ head }) => isSinex(head),
  resembles: ({ head }) => /^\+(SITE|SOLUTION)\//m.test(head),
  read: ({ text }, { findings }) => readSinex(text, findings),
  summarise(sites) {
    const all = Object.values(sites);
    return {
      stations: all.length,
      solutions: all.flatMap((site) => site?.solutions ?? []).length,
      eccentricities: all.flatMap((site) => site?.eccentricities ?? []).length,
    };
  },
  queries: (sites) => ({ listed: () => listSites(sites, Date.now() / 1000) }),
  remember: rememberSites,
  exports: [],
  sample: () => ({ name: 'sample-stations.snx', content: [sampleSinex()] }),
};
