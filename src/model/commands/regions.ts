// The labels, or the markers, that a recording opens and closes. layer/hooks/commands/scopes.c counts alike.
import type { Balance, RegionKind, Scope } from "../api/scopes";
import type { CallSite } from "../api/views";

const REMEMBERED = 63;

class Region implements Scope {
  constructor(
    readonly kind: RegionKind,
    private readonly name: string,
    readonly openedBy: CallSite,
  ) {}

  get label(): string {
    return `${this.kind} "${this.name}"`;
  }
}

export class TrackedBalance implements Balance {
  openCount = 0;
  readonly open: Scope[] = [];
  unmatchedCount = 0;
  readonly unmatchedEnds: CallSite[] = [];

  begin(kind: RegionKind, name: string, call: CallSite): void {
    if (this.openCount++ < REMEMBERED) this.open.push(new Region(kind, name, call));
  }

  end(call: CallSite): void {
    if (this.openCount === 0) {
      if (this.unmatchedCount++ < REMEMBERED) this.unmatchedEnds.push(call);
    } else if (--this.openCount < REMEMBERED) this.open.pop();
  }
}
