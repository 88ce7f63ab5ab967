import type { Format } from '$lib/inspection/format';
import { describeUtc } from '$lib/text/utc';
import { groundTrack, overflights, type Overflight } from '../cpf/overflights';
import { isCpf, readCpf, type CpfFile } from '../cpf/read';
import { sampleCpf } from '../cpf/sample';
import { SITES_ID, stationAt, type Sites } from '../pass/sites';
import { listSites, sitesIn, type ListedSite } from './companions';

type Contents = CpfFile & { sites: Sites };

export interface CpfQueries {
  overview(): { isLunar: boolean; track: [number, number][]; sites: ListedSite[] };
  overflights(pad: string, lowestDeg: number): Overflight[];
}

export const format: Format<Contents, CpfQueries> = {
  kind: 'text',
  settingsId: SITES_ID,
  recognise: ({ head }) => isCpf(head),
  read: ({ name, text }, context) => ({
    ...readCpf(name, text, context.findings),
    sites: sitesIn(context),
  }),
  summarise({ orbit: { target, provider, originS, timesS }, version, positions, stepS }) {
    const [from, to] = [0, -1].map((i) => describeUtc(originS + (timesS.at(i) ?? NaN)));
    return { positions, target, provider, version, from, to, stepS };
  },
  queries: ({ orbit, sites }) => ({
    overview: () => ({
      isLunar: orbit.isLunar,
      track: orbit.isEarthFixed ? groundTrack(orbit) : [],
      sites: listSites(sites, orbit.originS).filter(({ place }) => place),
    }),
    overflights(pad, lowestDeg) {
      const station = stationAt(sites[pad], orbit.originS);
      return station && orbit.isEarthFixed ? overflights(orbit, station.positionM, lowestDeg) : [];
    },
  }),
  exports: [],
  sample: () => ({ name: 'sample_cpf_250604.tst', content: [sampleCpf()] }),
};
