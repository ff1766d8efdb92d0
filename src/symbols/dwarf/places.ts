// Functions and lines from DWARF, for MinGW's programs: Windows has no tool or library that reads it.
import type { Frame } from "../../findings/schema";
import { LineTable } from "./lines";
import { Attribute, Tag, Unit, numberOf, type Entry } from "./unit";
import type { Sections } from "./values";

export type Place = Pick<Frame, "function" | "file" | "line">;

const SCOPES: readonly number[] = [Tag.Namespace, Tag.Class, Tag.Structure, Tag.Union];
/** More than any compiler writes; a damaged file may have a circle. */
const MOST_REFERENCES = 8;

export class DebugInformation {
  private readonly units: Unit[] = [];

  /** This and `placesOf` throw if the sections are damaged. */
  constructor(private readonly sections: Sections) {
    const size = sections.get("info")?.length ?? 0;
    for (let at = 0; at < size; at = this.units.at(-1)?.end ?? size)
      this.units.push(new Unit(sections, at));
  }

  /** One for each level of inlining, innermost first. */
  placesOf(address: number): Place[] {
    const unit = this.units.find((unit) => unit.root && unit.covers(unit.root, address));
    const tableAt = numberOf(unit?.root, Attribute.LineTable);
    if (!unit?.root || tableAt === undefined) return [];
    const folder = unit.text(unit.root, Attribute.BuildFolder) ?? "";
    const table = new LineTable(this.sections, tableAt, folder);
    let entry = [...unit.entries().values()].findLast(
      (found) =>
        [Tag.Function, Tag.Inlined].some((tag) => tag === found.tag) && unit.covers(found, address),
    );
    const places: Place[] = [{ function: this.nameOf(entry), ...table.placeOf(address) }];
    for (; entry?.tag === Tag.Inlined; entry = entry.parent) {
      places.push({
        function: this.nameOf(entry.parent),
        file: table.files[numberOf(entry, Attribute.CallFile) ?? -1],
        line: numberOf(entry, Attribute.CallLine),
      });
    }
    return places;
  }

  /** The entry that has the name, and stands in the namespace or class. */
  private declarationOf(entry: Entry): Entry {
    for (let followed = 0; followed < MOST_REFERENCES; followed++) {
      const { unit } = entry;
      const at =
        unit.reference(entry, Attribute.Origin) ?? unit.reference(entry, Attribute.Specification);
      const next =
        at === undefined
          ? undefined
          : this.units
              .find(({ end }) => at < end)
              ?.entries()
              .get(at);
      if (!next) break;
      entry = next;
    }
    return entry;
  }

  private nameOf(entry: Entry | undefined): string | undefined {
    const declared = entry && this.declarationOf(entry);
    let name = declared?.unit.text(declared, Attribute.Name);
    for (let at = declared?.parent; name && at && SCOPES.includes(at.tag); at = at.parent) {
      const unnamed = at.tag === Tag.Namespace ? "(anonymous namespace)" : "{unnamed type}";
      name = `${at.unit.text(at, Attribute.Name) ?? unnamed}::${name}`;
    }
    return name;
  }
}
