import type { Format, Summary } from '$lib/inspection/format';
import { compare, differencesAsCsv } from '../twstft/compare';
import { middleOf, type TwstftFile } from '../twstft/file';
import { fitClipped } from '../twstft/one-second';
import { isTwstft, readTwstft } from '../twstft/read';
import { sampleTwstft } from '../twstft/sample';
import { TwstftQueries } from './twstft-queries';

function summarise({ tracks, samples, laboratory }: TwstftFile): Summary {
  if (!samples) {
    return {
      tracks: tracks.length,
      laboratory: laboratory || 'unknown',
      type: tracks[0]?.combined ? 2 : 1,
    };
  }
  const [track] = tracks;
  if (!track || Number.isNaN(track.measuredNs)) return { samples: samples.timesS.length };
  return {
    samples: samples.timesS.length,
    outliers: samples.timesS.length - track.samples,
    fitNs: Number(track.measuredNs.toFixed(3)),
    fitWithOutliersNs: Number(fitClipped(samples, middleOf(track)).unclipped.measuredNs.toFixed(3)),
    residualNs: Number(track.rmsNs.toFixed(3)),
    trackLengthS: track.actualLengthS,
  };
}

export const format: Format<TwstftFile, TwstftQueries> = {
  kind: 'text',
  limits: { lines: 100_000 },
  recognise: isTwstft,
  resembles: ({ head }) => /^ *[A-Z]\w+ +[A-Z]\w+ +\d+ +\d{5} +\d{6} /m.test(head),
  read: (file, { findings }) => readTwstft(file, findings),
  summarise,
  queries: (file) => new TwstftQueries(file),
  exports: [
    {
      extension: 'csv',
      label: 'Clock differences',
      write(files, warn) {
        const comparison = compare(files);
        for (const { scope, line, message } of comparison.findings)
          warn(`${scope}, line ${line}: ${message}`);
        return differencesAsCsv(comparison);
      },
    },
  ],
  sample: () => ({ name: 'sample-TWLABA60.800', content: [sampleTwstft()] }),
};
