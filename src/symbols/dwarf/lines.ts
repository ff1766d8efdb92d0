// A unit's line table: its files, and a program whose rows give each address a line.
import { win32 } from "node:path";
import { Cursor, readValue, textOf, type Sections } from "./values";

const Content = { Path: 1, Folder: 2 } as const;
// prettier-ignore
const Opcode = {
  Extended: 0, Copy: 1, AdvanceAddress: 2, AdvanceLine: 3, SetFile: 4, AddConstant: 8, AddFixed: 9,
} as const;
const Extended = { EndSequence: 1, SetAddress: 2 } as const;

interface Row {
  address: number;
  file: number;
  line: number;
}

interface Listed {
  path: string;
  folder: number;
}

const within = (folder: string, path: string): string =>
  win32.isAbsolute(path) || folder === "" ? path : `${folder}/${path}`;

function readDescribedList(cursor: Cursor, sections: Sections): Listed[] {
  const columns = Array.from({ length: cursor.fixed(1) }, () => ({
    content: cursor.variable(),
    form: cursor.variable(),
  }));
  const length = cursor.variable();
  // Its rows may take no bytes, and then reading them would not end at the section's end.
  if (length > (sections.get("line")?.length ?? 0)) throw new RangeError("a list is too long");
  return Array.from({ length }, () => {
    const listed = { path: "", folder: 0 };
    for (const { content, form } of columns) {
      const value = readValue(cursor, form);
      if (content === Content.Path) listed.path = textOf(sections, form, value);
      if (content === Content.Folder) listed.folder = Number(value);
    }
    return listed;
  });
}

/** Before DWARF 5 a list counts from 1. */
function readPlainList(cursor: Cursor, hasDetails: boolean): Listed[] {
  const list = [{ path: "", folder: 0 }];
  for (let path = cursor.text(); path !== ""; path = cursor.text()) {
    const [folder = 0] = hasDetails
      ? [cursor.variable(), cursor.variable(), cursor.variable()]
      : [];
    list.push({ path, folder });
  }
  return list;
}

export class LineTable {
  readonly files: readonly string[];
  private readonly start: number;
  private readonly end: number;
  private readonly step: number;
  private readonly lineBase: number;
  private readonly lineRange: number;
  /** By opcode, from 1. */
  private readonly operandCounts: readonly number[];

  constructor(
    private readonly sections: Sections,
    offset: number,
    buildFolder: string,
  ) {
    const cursor = new Cursor(sections, "line", offset);
    this.end = cursor.fixed(4) + cursor.at;
    const version = cursor.fixed(2);
    cursor.skip(version >= 5 ? 2 : 0);
    this.start = cursor.fixed(4) + cursor.at;
    this.step = cursor.fixed(1);
    cursor.skip(version >= 4 ? 2 : 1);
    this.lineBase = (cursor.fixed(1) << 24) >> 24;
    this.lineRange = cursor.fixed(1);
    this.operandCounts = Array.from({ length: cursor.fixed(1) - 1 }, () => cursor.fixed(1));
    const readList = (hasDetails: boolean): Listed[] =>
      version >= 5 ? readDescribedList(cursor, sections) : readPlainList(cursor, hasDetails);
    const folders = readList(false);
    this.files = readList(true).map(({ path, folder }) =>
      within(buildFolder, within(folders[folder]?.path ?? "", path)),
    );
  }

  placeOf(address: number): { file: string | undefined; line: number } | undefined {
    let previous: Row | undefined;
    for (const [row, endsSequence] of this.rows()) {
      if (previous && previous.address <= address && address < row.address)
        return { file: this.files[previous.file], line: previous.line };
      previous = endsSequence ? undefined : { ...row };
    }
    return undefined;
  }

  private *rows(): Generator<[row: Row, endsSequence: boolean]> {
    const cursor = new Cursor(this.sections, "line", this.start);
    const firstSpecial = this.operandCounts.length + 1;
    const advanceOf = (opcode: number): number =>
      Math.floor((opcode - firstSpecial) / this.lineRange) * this.step;
    let row: Row = { address: 0, file: 1, line: 1 };
    while (cursor.at < this.end) {
      const opcode = cursor.fixed(1);
      if (opcode >= firstSpecial) {
        row.address += advanceOf(opcode);
        row.line += this.lineBase + ((opcode - firstSpecial) % this.lineRange);
        yield [row, false];
      } else if (opcode === Opcode.Extended) {
        const next = cursor.variable() + cursor.at;
        const extended = cursor.fixed(1);
        if (extended === Extended.SetAddress) row.address = cursor.fixed(8);
        if (extended === Extended.EndSequence) {
          yield [row, true];
          row = { address: 0, file: 1, line: 1 };
        }
        cursor.at = next;
      } else if (opcode === Opcode.Copy) yield [row, false];
      else if (opcode === Opcode.AdvanceAddress) row.address += cursor.variable() * this.step;
      else if (opcode === Opcode.AdvanceLine) row.line += cursor.variable(true);
      else if (opcode === Opcode.SetFile) row.file = cursor.variable();
      else if (opcode === Opcode.AddConstant) row.address += advanceOf(255);
      else if (opcode === Opcode.AddFixed) row.address += cursor.fixed(2);
      else for (let left = this.operandCounts[opcode - 1] ?? 0; left > 0; left--) cursor.variable();
    }
  }
}
