/** The memory map of the simulated controller, which runs a laser's chiller. */
export const SAMPLE_MEMIO = [
  ['IOs:'],
  ['Element', 'Offset', 'Length/Bit', 'Description', 'Unit/Selections', 'Format'],
  ['Water_DI_Flow', 0, 'Bit 0', 'Flow switch'],
  ['Water_DO_Pump', 1, 'Bit 2', 'Pump running'],
  ['Water_AI_Supply', 32, 2, 'Supply temperature', '°C', '6 Digits, 2 Dezimalen'],
  ['Water_AI_Return', 34, 2, 'Return temperature', '°C', '6 Digits, 2 Dezimalen'],
  ['Water_AI_Pressure', 36, 2, 'Pressure', 'bar', '3 Digits, 1 Dezimalen'],
  ['Flags:'],
  ['Water_State', 4, 1, 'State', '0 = OFF, 1 = COOLING, 2 = FAULT'],
  ['Water_Manual', 5, 'Bit 0', 'Pump by hand'],
  ['Parameter:'],
  ['Water_Target', 2, 2, 'Target temperature', '°C', '4 Digits, 1 Dezimalen'],
  ['Water_Band', 4, 2, 'Control band', 'K', '4 Digits, 1 Dezimalen'],
  ['Water_Frost', 6, 2, 'Frost alarm below', '°C', '4 Digits, 1 Dezimalen'],
  ['Water_Restart', 8, 'Bit 1', 'Restart after a power cut'],
  ['Service_Interval', 280, 4, 'Service interval', 'h', '5 Digits, 0 Dezimalen'],
  ['Processdaten:'],
  ['Pump_Hours', 96, 4, 'Pump hours', 'h', '6 Digits, 0 Dezimalen'],
  ['Systempar.:'],
  ['System_Language', 0, 1, 'Language', '0 = DEUTSCH, 1 = ENGLISH'],
  ['System_Name', 8, 16, 'Plant name'],
]
  .map((cells) => cells.join('\t'))
  .join('\n');

export const SAMPLE_VERSIONS = [4711, 203, 1, 4, 7, 2];
