// What pages and workers read that is no format of the catalogue.
import { readMemio } from '$lib/devices/imacs/memio';
import { SAMPLE_MEMIO } from '$lib/devices/imacs/sample';
import { readSheet, sampleCsv } from '$lib/devices/marker/batch/rows';
import { readFound } from '$lib/devices/marker/discovery';
import { decodeAddressed, encodeAddressed } from '$lib/links/relay/addressed';
import { complaintsOf, decodeAcknowledgement } from '$lib/show/idn/acknowledgement';
import * as hello from '$lib/show/idn/hello';
import { readArchive } from '$lib/storage/archive-format';
import { upgraded } from '$lib/storage/migrations';
import * as calibration from '$lib/survey/cavway/calibration';
import { decodeText, encodeText } from '$lib/text/encoding';
import { allowRefusal, refusing, type Target } from './target';

const ARCHIVE = `{"format":"fieldbeam-archive","version":1,"preferences":{"theme":"dark"}}
{"store":"shots","record":{"id":"a","updatedAt":1,"packet":{"$":"Uint16Array","value":"AAEAAg=="}}}
{"store":"settings","record":{"id":"show/projector/a","zones":[[[0,0],[1,1],[0,1]]]}}
{"records":2}
`;

function textTarget(name: string, seeds: string[], read: (text: string) => unknown): Target {
  return {
    name,
    seeds: seeds.map(encodeText),
    run: (bytes) => refusing(() => read(decodeText(bytes))),
  };
}

export function readerTargets(): Target[] {
  const coefficients = new Uint8Array(calibration.COEFFICIENT_BYTES).fill(3);
  return [
    textTarget('memio', [SAMPLE_MEMIO], readMemio),
    textTarget('marker-batch', [sampleCsv()], (text) =>
      readSheet(text, { hasHeadings: text.length % 2 === 0, isOneColumn: text.length % 5 === 0 }),
    ),
    textTarget('marker-scan', ['127.0.0.2-255.0.0.0-127.0.0.1-00:11:22:33:44:55'], readFound),
    textTarget(
      'cavway-calibration',
      [calibration.writeCoe({ coefficients }), calibration.writeBackup({ coefficients })],
      (text) => calibration.calibrationFacts(calibration.readCalibration(text)),
    ),
    {
      name: 'idn-replies',
      seeds: [
        hello.encodeScanReply({ name: 'Unit', unitId: '01-123456789ABC', status: 1 }),
        hello.encodeServiceMap({
          relays: [{ number: 1, name: 'Relay' }],
          services: [{ id: 1, type: 0x80, name: 'Laser' }],
        }),
        new Uint8Array(12).fill(12),
      ],
      run(bytes) {
        hello.decodeScanReply(bytes);
        hello.decodeServiceMap(bytes);
        hello.decodeGroupRequest(bytes);
        hello.decodeGroupReply(bytes);
        const acknowledgement = decodeAcknowledgement(bytes);
        if (acknowledgement) complaintsOf(acknowledgement);
      },
    },
    {
      name: 'relay-datagram',
      seeds: [encodeAddressed({ host: '127.0.0.1', port: 1, payload: coefficients })],
      run: (bytes) => refusing(() => decodeAddressed(bytes)),
    },
    {
      name: 'archive',
      seeds: [encodeText(ARCHIVE)],
      run: (bytes) => readArchive(new Blob([bytes.slice()]), upgraded).catch(allowRefusal),
    },
  ];
}
