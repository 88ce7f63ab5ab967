import type { FindingLog } from '$lib/inspection/finding';
import { decodeRecord, type Values } from './decode';
import type { RecordType } from './fields';
import { sessionTime, type Pass } from './passes';
import { RULES } from './rules';

/** Follows a file's header and configuration records, and cuts it into passes. */
export class Structure {
  readonly passes: Pass[] = [];
  readonly versions = new Set<number>();
  version = 1;
  /** The pass whose H8 has not come yet. */
  open?: Pass;
  readonly #findings: FindingLog;
  /** The latest record of each kind, and of each component among the configuration records. */
  readonly #inForce = new Map<string, { line: number; values: Values }>();

  constructor(findings: FindingLog) {
    this.#findings = findings;
  }

  /** @param ranges how many range records came before this line */
  take(type: RecordType, text: string, line: number, ranges: number): void {
    const { id } = type;
    if (id === 'H8') return this.close(line, ranges);
    if (this.open && ['H1', 'H3', 'H4', 'H9'].includes(id)) {
      const message = `The pass that starts on line ${this.open.sessionLine} has no H8 record. Add one before this line.`;
      this.#findings.add(RULES.missingSessionEnd, { line }, message);
      this.close(line - 1, ranges);
    }
    if (id === 'H9') return;
    const values = decodeRecord(type, text, this.version);
    if (id === 'H1') {
      this.#inForce.clear();
      this.version = /^\d+$/.test(values.version ?? '') ? Number(values.version) : 1;
      this.versions.add(this.version);
    }
    const component = values.component_id ?? values.configuration;
    this.#inForce.set(component ? `${id} ${component}` : id, { line, values });
    if (id === 'H4') this.#start(values, line, ranges);
  }

  close(lastLine: number, ranges: number): void {
    if (!this.open) return;
    const headerLines = [...this.#inForce.values()].map(({ line }) => line).sort((a, b) => a - b);
    Object.assign(this.open, { lastLine, endRange: ranges, headerLines });
    this.#inForce.delete('H5');
    this.open = undefined;
  }

  #start(session: Values, line: number, ranges: number): void {
    for (const id of ['H1', 'H2', 'H3'].filter((id) => !this.#inForce.has(id))) {
      const message = `No ${id} record comes before this pass. Add one.`;
      this.#findings.add(RULES.missingHeader, { line }, message);
    }
    const station = this.#inForce.get('H2')?.values;
    this.open = {
      version: this.version,
      station: station?.station ?? '',
      pad: station?.pad ?? '',
      target: this.#inForce.get('H3')?.values.target ?? '',
      dataType: Number(session.data_type),
      rangeType: Number(session.range_type),
      startS: sessionTime(session, 'start'),
      endS: sessionTime(session, 'end'),
      sessionLine: line,
      firstLine: (this.passes.at(-1)?.lastLine ?? 0) + 1,
      lastLine: line,
      headerLines: [],
      firstRange: ranges,
      endRange: ranges,
    };
    this.passes.push(this.open);
  }
}
