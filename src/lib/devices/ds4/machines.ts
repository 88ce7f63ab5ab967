export interface Machine {
  name: string;
  /** What the board reports. Two machines have no documented code. */
  code?: number;
  baudRate: number;
  /** From the lowest bit, which the documents call bit 1. */
  anomalies: readonly string[];
}

const EMERGENCY = 'Emergency stop is pressed';
const LASER = 'Laser has failed';
const NO_AIR = 'Compressed air is missing';
const RESET = 'Reset is pressed';
const DIP = 'Supply voltage of the board has dipped';
const late = (cylinder: string): string =>
  `${cylinder} cylinder did not reach its position in time`;

const SC500_ANOMALIES = [
  EMERGENCY,
  'Chiller 1 has too little flow',
  'Chiller 1 is too hot',
  'Chiller 2 has too little flow',
  'Chiller 2 is too hot',
  'CO₂ laser fault',
  'Laser head has too little flow',
  'Power supply 1 has failed',
  'Power supply 2 has failed',
  'Electrical cabinet is too hot',
  DIP,
];

export const MACHINES: Record<string, Machine> = {
  welder: {
    name: 'Laser welder',
    code: 0x0100,
    baudRate: 9600,
    anomalies: [
      'Diode power supply has failed',
      'Chiller reports too high a temperature',
      'Optical fibre is missing',
      'Temperature is too high',
      'Temperature is too low',
      'Reset is active',
      'Photodiode feedback is wrong',
      'Power supply feedback is wrong',
      'Auto-tuning took too long',
      'Welding may not start',
      'Diagnosis ended: more than 30 % of the power is lost',
      'Auto-tuning is refused: the current is at its end-of-life limit',
      DIP,
      'System emergency',
      'Starting up: cooling down',
      'Starting up: warming up',
      'Temperature has not settled',
      'Power meter is too hot',
    ],
  },
  quadra: {
    name: 'Quadra button machine',
    code: 0x0200,
    baudRate: 38_400,
    anomalies: [
      LASER,
      EMERGENCY,
      ...['Finger', 'Gripper', 'Loader', 'Edge', 'Diverter'].map(late),
      'Guard is open',
      NO_AIR,
      'A cylinder moved while the table turned',
      'Inverter has failed',
    ],
  },
  twinTable: {
    name: 'Twin work table',
    code: 0x0300,
    baudRate: 38_400,
    anomalies: [
      LASER,
      EMERGENCY,
      NO_AIR,
      'Marking did not start: the busy line did not move',
      ...['Left door', 'Right door', 'Divider door'].map(late),
      RESET,
    ],
  },
  rotaryTable: {
    name: 'Pneumatic rotary table',
    code: 0x0400,
    baudRate: 38_400,
    anomalies: [
      EMERGENCY,
      LASER,
      'Table did not turn in time',
      'Front door did not close in time',
      'Mode changed between CDT and rotary table: reset the machine',
      DIP,
      RESET,
    ],
  },
  sc500: {
    name: 'SC500',
    baudRate: 9600,
    anomalies: [...SC500_ANOMALIES, 'Tube is broken, says the photocell'],
  },
  multiHead: {
    name: 'Multi-head machine',
    baudRate: 9600,
    anomalies: [
      EMERGENCY,
      'Reset is active',
      'Laser is not ready',
      'Laser temperature is wrong',
      'Laser voltage is wrong',
      'Start error: start was on before the reset pulse',
      'Power of a CPU board has failed',
      'The chosen head is out of range or excluded',
      'A head is not ready: check its cylinder',
      'A head does not reply',
      'The cylinder of a head is out of position',
      'A head sends wrong checksums',
      'Shutter is out of position',
    ],
  },
};

/** The SC500's twelfth anomaly changed its meaning with firmware 1.01.00. */
export function anomaliesOf(machine: string, firmware: string): readonly string[] {
  if (machine !== 'sc500' || !/^(0|1\.00)\./.test(firmware))
    return MACHINES[machine]?.anomalies ?? [];
  return [...SC500_ANOMALIES, 'Strobe came during an anomaly'];
}
