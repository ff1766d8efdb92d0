import { after, forEach, type Suite } from "../../harness/suite";
import { BIND, DISPATCH, FINISH, UNUSABLE, kernel, recording, running } from "../../setups/holding";
import { STATIC_USE_SETUP, graphics, pair } from "../../setups/static-use";

const UNUSABLE_DESCRIPTORS = {
  "a descriptor that was never written": `
    ${kernel("storage,storage", "uses=1:storage")}
    write s 0:storage x
    begin c
    ${BIND}
    dispatch c => ${UNUSABLE} ~ "s" ~ binding 1
    dispatch c indirect=x => vkCmdDispatchIndirect-None-08114
    write t 1:storage x
    bind-sets c layout t
    dispatch c`,
  "a draw through a descriptor that was never written": `
    ${graphics("", "uses=0:storage")}
    begin c
    begin-pass c pass frame
    bind-pipeline c painter
    bind-indices c z
    bind-sets c layout t graphics
    draw c => vkCmdDraw-None-08114
    draw c indexed => vkCmdDrawIndexed-None-08114
    draw c indirect=z => vkCmdDrawIndirect-None-08114
    bind-sets c layout s graphics
    draw c`,
  "an object that dies between the bind and the dispatch": `
    ${pair("uses=0:storage")}
    begin c
    ${BIND}
    destroy x
    dispatch c => ${UNUSABLE} ~ "x" ~ vkDestroyBuffer`,
  "an object that dies between two recordings": `
    ${pair("uses=0:storage")}
    ${running(DISPATCH)}
    ${FINISH}
    destroy x
    buffer successor
    begin c
    ${BIND}
    dispatch c => ${UNUSABLE}
    reset c
    write s 0:storage successor
    ${running(DISPATCH)}`,
  "a set's successor starts unwritten": `
    ${pair("uses=0:storage")}
    ${running(DISPATCH)}
    ${FINISH}
    reset-sets sets
    allocate-sets sets t,s layout=bindings
    begin c
    ${BIND}
    dispatch c => ${UNUSABLE}
    bind-sets c layout t
    dispatch c => ${UNUSABLE}`,
  "a null descriptor is written": `
    ${kernel("storage", "uses=storage")}
    write s storage null
    ${recording(DISPATCH)}`,
  "an immutable sampler needs no write": `
    sampler fixed
    ${kernel("sampler@fixed", "uses=sampler")}
    ${recording(DISPATCH)}`,
  "a push replaces the set of its number": `
    ${kernel("storage", "uses=storage")}
    set-layout pushed storage push
    pipeline-layout pushing pushed
    pipeline kernel code layout=pushing
    ${recording("bind-sets c layout s\npush c pushing storage x\nbind-pipeline c kernel\ndispatch c")}`,
};

/** Lavapipe lacks descriptor indexing, and reads even the descriptors that no shader uses. */
const ON_THE_TEST_DRIVER = {
  ...forEach(
    {
      "update-after-bind": "storage/after-bind",
      "partially bound": "storage/partial",
      "an unused-while-pending array": "storage*2/while-pending",
    },
    (binding) =>
      after(kernel(`storage,${binding}`, `uses=0:storage,1:${binding}`, "after-bind"), {
        "it may be unwritten or stale": `
          write s 0:storage x + 0:storage x set=t + 1:storage y set=t
          destroy y
          ${running(`${DISPATCH}\nbind-sets c layout t\ndispatch c`)}`,
      }),
  ),
  "an unused binding may be stale at any time": `
    ${kernel("storage,storage,storage,storage", "uses=0:storage")}
    buffer w
    write s 0:storage x,y,z,w
    destroy y
    begin c
    ${DISPATCH}
    destroy z
    end c
    destroy w
    submit q c`,
  "once let through, a set and pipeline are reported once in a recording": `
    ${kernel("storage", "uses=storage")}
    begin c
    ${BIND}
    dispatch c allow => ${UNUSABLE}
    dispatch c
    ${DISPATCH}
    end c
    begin c
    ${BIND}
    dispatch c => ${UNUSABLE}`,
  "a set that was never bound, and an unwritten inline block": `
    ${kernel("inline*16", "uses=inline", "inline")}
    ${recording(`bind-pipeline c kernel\ndispatch c\n${DISPATCH}`)}`,
  "a new recording starts with nothing bound": `
    ${kernel("storage", "uses=storage")}
    ${recording(BIND)}
    ${recording("bind-pipeline c kernel\ndispatch c")}`,
};

export const SCRIPTS: Suite = {
  anyDriver: after(STATIC_USE_SETUP, UNUSABLE_DESCRIPTORS),
  testDriver: after(STATIC_USE_SETUP, ON_THE_TEST_DRIVER),
};
