// Under `vkpool run --with-layer`: another layer's messages become findings of the same run.
import { basename } from "node:path";
import {
  decodeLayerMessage,
  decodeLayersHeard,
  type LayerMessage,
} from "../../bridge/decode/layers";
import type { RecordReader } from "../../bridge/record";
import type { Reply } from "../../bridge/reply";
import type { Severity } from "../../engine/rule";
import type { Accusation } from "../reporting/finding";
import type { CheckedInstance } from "../instance";
import { foreignObject } from "../object-types";
import type { Program } from "../program";
import type { Reporter } from "../reporting/reporter";
import { Echoes } from "./echoes";
import { parseWording } from "./wording";

const ERROR_SEVERITY = 0x1000;
const PERFORMANCE_TYPE = 4;
const UNKNOWN_COMMAND = "a Vulkan call";

function severityOf({ severity, type }: LayerMessage): Severity {
  if (severity & ERROR_SEVERITY) return "error";
  return type & PERFORMANCE_TYPE ? "performance" : "warning";
}

export class OtherLayers {
  readonly echoes = new Echoes();

  constructor(
    private readonly program: Program,
    private readonly reporter: Reporter,
  ) {}

  /** The loader skips a layer that it cannot load, and the program runs on. */
  checkPresence(record: RecordReader): void {
    const heard = decodeLayersHeard(record).map((path) => basename(path));
    for (const { name, library } of this.reporter.terms.layers) {
      if (heard.includes(library)) continue;
      this.reporter.problem(
        `the layer ${name} was not loaded below vkpool's, so its messages are missing; set VK_LOADER_DEBUG=error,layer to see why`,
      );
    }
  }

  hear(record: RecordReader, instance: CheckedInstance): Reply {
    const { program, reporter } = this;
    const heard = decodeLayerMessage(record);
    const layer = reporter.terms.layers.find(({ library }) => library === basename(heard.library));
    const { command = UNKNOWN_COMMAND, ...wording } = parseWording(heard.id, heard.text);
    const site = { ...program.siteOf(record), command };
    const accusations: Accusation[] = [];
    const lastCall = program.threadOf(site.thread.id).lastCalls.newest?.number;
    if (layer && !this.echoes.has(heard, site, lastCall)) {
      // As in the names of its settings.
      const rule = layer.name.replace(/^VK_LAYER_/, "").toLowerCase();
      accusations.push({
        ...wording,
        rule,
        layer: layer.name,
        id: heard.id || rule,
        severity: severityOf(heard),
        objects: heard.objects.map(foreignObject),
        help: "",
      });
    }
    const messages = reporter.report(
      instance.unfiltered(accusations),
      { site, stack: site.stack ?? [] },
      instance.messages,
      heard.hasCallbacks,
    );
    return { messages: [...(reporter.takeNotices() ?? []), ...messages] };
  }
}
