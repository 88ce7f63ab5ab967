// What the format conformance suite needs besides each format's own sample.

/** The other layouts that a format reads, each as a small text file. */
export const MORE_SAMPLES = [
  {
    id: 'survey',
    name: 'bare.txt',
    text: '1 2 10 90 0\n2 3 5 0 -10\n3 4 6 45 0\n4 5 7 90 0\n5 6 4 90 5\n',
  },
  {
    id: 'survey',
    name: 'compass.dat',
    text: ['A', 'B']
      .map(
        (name, i) => `Cave
SURVEY NAME: ${name}
SURVEY DATE: 8 14 2026  COMMENT:
SURVEY TEAM:
Ada, Ben
DECLINATION: 1.00  FORMAT: DDDDLUDRADLN  CORRECTIONS: 0.00 0.00 0.00

FROM TO LENGTH BEARING INC LEFT UP DOWN RIGHT FLAGS COMMENTS

${2 * i} ${2 * i + 1} 10.00 90.00 0.00 1.00 1.00 1.00 1.00
${2 * i + 1} ${2 * i + 2} 20.00 0.00 -5.00 1.00 1.00 1.00 1.00
\f
`,
      )
      .join(''),
  },
  {
    id: 'survey',
    name: 'assistant.csv',
    text: `Time,Flag,Distance,Azimuth,Inclination
2026-08-14 10:00:30,leg,10.000,90.00,0.00
2026-08-14 10:00:20,leg,10.000,90.00,0.00
2026-08-14 10:00:10,leg,10.000,90.00,0.00
2026-08-14 10:00:00,splay,2.000,10.00,5.00
`,
  },
  ...Object.entries({
    'cave.svx': `*begin cave
*cs long-lat
*cs out UTM33N
*fix 1 13.76 46.25 1800
*declination auto 13.76 46.25 1800
*date 2026.08.14
*units tape feet
*data normal from to tape compass clino backcompass
1 2 100 90 0 271
2 3 50 - down -
2 .. 5 10 0 -
*equate 3 bottom
*data passage station left right up down
1 1 2 3 4
2 1 2 3 4
*end cave
`,
    'cave.th': `encoding utf-8
survey cave -title "Cave"
centreline
date 2026.08.14
units compass clino grads
data normal from to compass clino length
1 2 100 0 10
2 3 200 -50 5
endcentreline
endsurvey
`,
    'cave.srv':
      '#Units Feet Order=DAV\n#Date 2026-08-14\nA1 A2 100 90/270 0 <1,2,3,4>\nA2 A3 50 -- -90\n',
    'topodroid.csv': `# 2026.08.14 [*] created by TopoDroid v 6.4.29
# name: demo
# declination: 5.00
# units: tape feet compass clino grad
# from, to, tape, compass, clino, extend, flags, comment
0@demo,1@demo,100.00,100.0,0.0,-1,,""
1@demo,-,5.00,200.0,-50.0,,,"wall"
`,
    'survey.sql': `INSERT into surveys values( 1, "demo", "2026.08.14", "Ann", 1080.0, "", "0", 0, 0, 0 );
INSERT into shots values( 1, 1, "0", "1", 10.0, 90.0, 0.0, 0, 0, 0, 0, 1, 0, 0, 0, "", 0 );
`,
    'pockettopo.txt': `Demo   (m, 360)

[1]: 2026/08/14     1.50  "first trip"

     1.0         1.1       10.00   90.00    0.00  [1]
     1.1                    2.00   10.00    5.00  [1]
`,
  }).map(([name, text]) => ({ id: 'survey', name, text })),
  {
    id: 'twstft',
    name: 'A6080000.01B',
    text: `* A6080000.01B
* UTC(LABA) - CLOCK = 0.000000000000
* CLOCK - 1PPSREF = 0.000000010000
* 1PPSREF - 1PPSTX = 0.000000700000
* DATA = 1PPSTX - 1PPSRX
${[0, 1, 2, 3, 4].map((second) => `60800 00010${second} 0.26750000${second}000\n`).join('')}`,
  },
];

/** Which format a real file belongs to. No format may claim one that is not listed. */
export const REAL_FILES = [
  [/(SOURCES|README|expected)\.\w+$|\/positions\//, undefined],
  [/^ilda\//, 'ilda'],
  [/^idn-captures\//, 'idn-capture'],
  [/^logic-captures\//, 'logic-capture'],
  [/^crd\/|^lunar\/.*\.ref$|^ranging\/.*\.(fr2|np2|frd|npt)$/, 'crd'],
  [/_cpf_/, 'cpf'],
  [/\.snx$/, 'sinex'],
  [/^ilrs-lists\//, 'ilrs-list'],
  [/^lunar\//, 'lunar'],
  [/^twstft\//, 'twstft'],
  [/^cavway\//, 'cavway-packets'],
  [/^(caves|surveys)\//, 'survey'],
];

/** How a refusal must name what we wrote, by its extension. */
export const WRITTEN_NAMES = {
  csv: /a CSV table with the columns/,

  dxf: /a DXF drawing/,
  comp: /a LinuxCNC compensation table/,
  ini: /a Siemens compensation table/,
  wav: /a WAV sound file/,
  kml: /a KML map/,
};
