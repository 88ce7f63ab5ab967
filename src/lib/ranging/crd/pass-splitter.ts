import { addTo, type FindingLog, type Tally } from '$lib/inspection/finding';
import { checkCount } from '$lib/text/errors';
import type { Fault } from '../checks/fault';
import { checkValue, countsIn } from '../checks/field-checks';
import { checkHeader, findTarget, type Header } from '../checks/header-checks';
import { PassChecks } from '../checks/pass-checks';
import { RULES } from '../checks/rules';
import type { Lists } from '../lists/lists';
import { scopeOf, sessionTime, type Pass } from '../pass/passes';
import { decodeRecord, type Values } from '../records/decode';
import type { RecordType } from '../records/fields';

const COUNTS = [0, 1, 2].map(countsIn);
const MOST = { passes: 250_000, 'header records': 1_000_000, 'uses of a header by a pass': 5e6 };
const LUNAR = { type: '2', location: '3' };

const checkMost = (count: number, what: keyof typeof MOST): void =>
  checkCount(count, MOST[what], what);

/** Follows a file's header and configuration records, and cuts it into passes. */
export class PassSplitter {
  readonly passes: Pass[] = [];
  readonly versions = new Set<number>();
  version = 1;
  counts = COUNTS[1];
  /** The pass whose H8 has not come yet. */
  open?: Pass;
  checks?: PassChecks;
  lastFaultLine = 0;
  /** By the line of a header: its findings that are past the file's limits. */
  readonly unlisted = new Map<number, Tally>();
  readonly #headerLines = new Set<number>();
  #uses = 0;
  readonly #findings: FindingLog;
  readonly #lists: Lists;
  readonly #configurations: readonly string[];
  /** The latest record of each kind, and of each component among the configuration records. */
  readonly #inForce = new Map<string, Header>();
  /** Between passes, a finding belongs to the next one once its headers have begun. */
  #scope?: string;

  /** @param configurations the ids that data records name, in the order they first appear */
  constructor(findings: FindingLog, lists: Lists, configurations: readonly string[]) {
    this.#configurations = configurations;
    this.#findings = findings;
    this.#lists = lists;
  }

  readonly fault: Fault = (rule, line, message, column) => {
    this.lastFaultLine = line;
    const place = column ? { line, column } : { line };
    if (
      !this.#findings.addInScope(rule, place, message, this.#scope) &&
      this.#headerLines.has(line)
    )
      addTo(this.unlisted, line, rule.severity);
  };

  /** @param ranges how many range records came before this line */
  take(type: RecordType, text: string, line: number, ranges: number): void {
    const { id } = type;
    if (id === 'H8') {
      if (!this.open)
        this.fault(RULES.extraSessionEnd, line, 'This H8 record closes no pass. Remove it.');
      return this.close(line, ranges);
    }
    const isRepeatInPass = this.open?.endRange === ranges && id !== 'H4' && id !== 'H9';
    if (['H1', 'H2', 'H3', 'H4', 'H9'].includes(id) && !isRepeatInPass)
      this.closeUnended(line, line - 1, ranges);
    if (id === 'H9') return;
    if (!this.open) this.#scope = scopeOf(this.passes.length);

    // An H4 serves only its own pass, whose scope counts its findings.
    if (id !== 'H4') checkMost(this.#headerLines.add(line).size, 'header records');

    const values = decodeRecord(type, text, this.version);
    const earlier = this.#inForce.get(id);
    if (/H[123]/.test(id) && earlier && earlier.line > this.#lastEnd()) {
      this.fault(
        RULES.repeatedHeader,
        line,
        `This pass already has an ${id} record, on line ${earlier.line}. Remove one.`,
      );
    } else if (id === 'H1') this.#inForce.clear();
    if (id === 'H1') this.#setVersion(values.version);

    const header = { type, line, text, values, version: this.version };
    const component = values.component_id ?? values.configuration;
    this.#inForce.set(component ? `${id} ${component}` : id, header);
    if (id === 'H4') this.#start(values, line, ranges);
    for (const field of type.fields) {
      const value = values[field.name];
      if (field.kind !== 'text' && value !== undefined) checkValue(type, field, value, line, this);
    }
    checkHeader(header, this.fault, this.#lists);
  }

  /** Closes the open pass, if there is one, where its H8 should have been. */
  closeUnended(line: number, lastLine: number, ranges: number): void {
    if (!this.open) return;
    const message = `The pass that starts on line ${this.open.sessionLine} has no H8 record. Add one at its end.`;
    this.fault(RULES.missingSessionEnd, line, message);
    this.close(lastLine, ranges);
  }

  close(lastLine: number, ranges: number): void {
    if (!this.open) return;
    checkMost((this.#uses += this.#inForce.size), 'uses of a header by a pass');
    const headers = [...this.#inForce.values()].sort((a, b) => a.line - b.line);
    Object.assign(this.open, {
      lastLine,
      endRange: ranges,
      headerLines: headers.map(({ line }) => line),
    });
    this.checks?.close(headers, this.#configurations);
    this.#inForce.delete('H5');
    this.open = this.checks = this.#scope = undefined;
  }

  #lastEnd(): number {
    return this.passes.at(this.open ? -2 : -1)?.lastLine ?? 0;
  }

  #setVersion(text = ''): void {
    this.version = /^\d+$/.test(text) ? Number(text) : 1;
    this.counts = COUNTS[Math.min(this.version, 2)];
    this.versions.add(this.version);
  }

  #start(session: Values, line: number, ranges: number): void {
    for (const id of ['H1', 'H2', 'H3'].filter((id) => !this.#inForce.has(id))) {
      this.fault(RULES.missingHeader, line, `No ${id} record comes before this pass. Add one.`);
    }
    const [station, target] = ['H2', 'H3'].map((id) => this.#inForce.get(id)?.values ?? {});
    const listed = findTarget(target, this.#lists);
    this.open = {
      version: this.version,
      station: station.station ?? '',
      pad: station.pad ?? '',
      target: target.target ?? '',
      isLunar:
        target.target_type === LUNAR.type ||
        target.location === LUNAR.location ||
        listed?.type === 2,
      binS: listed?.binS,
      dataType: Number(session.data_type),
      rangeType: Number(session.range_type),
      startS: sessionTime(session, 'start'),
      endS: sessionTime(session, 'end'),
      sessionLine: line,
      firstLine: this.#lastEnd() + 1,
      lastLine: line,
      headerLines: [],
      firstRange: ranges,
      endRange: ranges,
    };
    checkMost(this.passes.push(this.open), 'passes');
    this.checks = new PassChecks(this.open, this.fault, listed);
  }
}
