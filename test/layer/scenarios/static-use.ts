// Which descriptors a draw or dispatch holds, and which it needs to be written and alive.
import { after, forEach, type Suite } from "../../harness/suite";
import {
  BIND,
  DISPATCH,
  FINISH,
  IN_USE,
  NOT_EXECUTABLE,
  UNUSABLE,
  images,
  inPass,
  kernel,
  recording,
  running,
} from "../../setups/holding";
import { STATIC_USE_SETUP, graphics, pair } from "../../setups/static-use";

const BUSY = `=> ${IN_USE.buffer}`;

/**
 * Ends a script: the recording holds `x` but not `y`. Lavapipe reads even the descriptors that no
 * shader uses, so nothing runs once `y` is gone.
 */
const holdsOnlyX = (commands: string) => `
  ${running(commands)}
  destroy x ${BUSY}
  ${FINISH}
  begin c
  ${commands}
  destroy y
  end c`;

const SHADERS = {
  "a binding that the shader lacks": `${pair("uses=0:storage")}\n${holdsOnlyX(DISPATCH)}`,
  "a binding that is only declared": `${pair("uses=0:storage declares=1:storage")}\n${holdsOnlyX(DISPATCH)}`,
  "a use in a called function": `${pair("callee=0:storage")}\n${holdsOnlyX(DISPATCH)}`,
  "a use of the length alone": `${pair("uses=0:storage length")}\n${holdsOnlyX(DISPATCH)}`,
  "a use in another entry point": `${pair("uses=0:storage other=1:storage")}\n${holdsOnlyX(DISPATCH)}`,
  "the entry point that the pipeline names": `
    ${pair("uses=1:storage other=0:storage")}
    pipeline kernel code layout=layout entry=other
    ${holdsOnlyX(DISPATCH)}`,
  "a module that is gone, and whose handle has come back": `
    ${pair("uses=0:storage")}
    destroy code
    shader successor uses=1:storage
    ${holdsOnlyX(DISPATCH)}`,
  "the finding names the set and binding": `
    ${kernel("2:storage,7:storage", "uses=7:storage")}
    write s 7:storage x + 2:storage y
    ${running(DISPATCH)}
    destroy x ${BUSY} ~ used by: vkCmdDispatch
      ~ in command buffer "c", through descriptor set "s" binding 7`,
  "an indirect dispatch holds its arguments too": `
    ${pair("uses=0:storage")}
    ${running(`clear c z\n${BIND}\ndispatch c indirect=z`)}
    destroy x ${BUSY} ~ used by: vkCmdDispatchIndirect
    destroy z ${BUSY}`,
};

const TWO_SETS = `
  ${kernel("storage", "")}
  pipeline-layout layout bindings,bindings
  write s storage x + storage y set=t`;

const DRAW = inPass("bind-pipeline c painter\nbind-sets c layout s graphics\ndraw c");

const BINDS = {
  "a bind with no dispatch holds no descriptor": `
    ${pair("uses=0:storage,1:storage")}
    ${holdsOnlyX(`${BIND}\nclear c x`)}`,
  "a set that is replaced before the dispatch": `
    ${kernel("storage", "uses=storage")}
    write s storage x + storage y set=t
    ${holdsOnlyX(`bind-sets c layout t\n${DISPATCH}`)}`,
  "a set that is bound after the last dispatch": `
    ${kernel("storage", "uses=storage")}
    write s storage x + storage y set=t
    ${holdsOnlyX(`${DISPATCH}\nbind-sets c layout t`)}`,
  "each dispatch holds what is bound then": `
    ${kernel("storage", "uses=storage")}
    write s storage x + storage y set=t
    ${running(`${DISPATCH}\nbind-sets c layout t\ndispatch c`)}
    destroy x ${BUSY} ~ descriptor set "s"
    destroy y ${BUSY} ~ descriptor set "t"`,
  "a second pipeline uses more of the same set": `
    ${pair("uses=0:storage")}
    shader more uses=1:storage
    pipeline second more layout=layout
    ${running(`${DISPATCH}\nbind-pipeline c second\ndispatch c`)}
    destroy x ${BUSY}
    destroy y ${BUSY}`,
  "the shader's set number, with both bound at once": `
    ${TWO_SETS}
    shader code uses=1.0:storage
    pipeline kernel code layout=layout
    ${holdsOnlyX("bind-pipeline c kernel\nbind-sets c layout t,s\ndispatch c")}`,
  "the shader's set number, with each bound alone": `
    ${TWO_SETS}
    shader code uses=1.0:storage
    pipeline kernel code layout=layout
    ${holdsOnlyX("bind-sets c layout s first=1\nbind-sets c layout t\nbind-pipeline c kernel\ndispatch c")}`,
  "a vertex shader's use": `${graphics("uses=0:storage", "")}\n${holdsOnlyX(DRAW)}`,
  "a fragment shader's use": `${graphics("", "uses=0:storage")}\n${holdsOnlyX(DRAW)}`,
  "a draw does not use the compute pipeline": `
    ${graphics("uses=0:storage", "")}
    ${holdsOnlyX(`${BIND}\n${DRAW}`)}`,
  "a dispatch does not use the graphics sets": `
    ${kernel("storage", "uses=storage")}
    write s storage x + storage y set=t
    ${holdsOnlyX(`${BIND}\nbind-sets c layout t graphics\ndispatch c`)}`,
  "a library's use": `
    ${graphics("uses=0:storage", "")}
    pipeline front vs parts=vertex-input|pre-rasterization layout=layout pass=pass
    pipeline back fs parts=fragment-shader|fragment-output layout=layout pass=pass
    pipeline painter - libraries=front,back layout=layout pass=pass
    ${holdsOnlyX(DRAW)}`,
};

const WRITES = {
  "a later write replaces the object": `
    ${kernel("storage", "uses=storage")}
    write s storage y
    write s storage x
    ${holdsOnlyX(DISPATCH)}`,
  "a copy keeps what the source had": `
    ${kernel("storage", "uses=storage")}
    write t storage x
    copy-set t s
    write t storage y
    free-sets sets t
    ${holdsOnlyX(DISPATCH)}`,
  "every element of a used array is held": `
    ${kernel("storage*3", "uses=storage*3")}
    write s storage z,y,z
    write s storage x element=1
    ${holdsOnlyX(DISPATCH)}`,
  "a write runs over into the next binding": `
    ${kernel("storage*2,storage", "uses=1:storage")}
    write s 0:storage y,x element=1
    ${holdsOnlyX(DISPATCH)}`,
  "a template runs over into the next binding": `
    ${kernel("storage*2,storage", "uses=1:storage")}
    template form bindings 0:storage*2 element=1
    write s 0:storage y,x template=form
    ${holdsOnlyX(DISPATCH)}`,
  "a template's second entry": `
    ${kernel("storage*2,uniform", "uses=1:uniform")}
    template form bindings storage*2,uniform
    write s storage y,y + uniform x template=form
    destroy form
    ${holdsOnlyX(DISPATCH)}`,
  "a copy runs over on both sides": `
    ${kernel("storage*2,storage,storage", "uses=2:storage")}
    write t 0:storage z,y,x,z
    copy-set t s from=0 fromElement=1 to=1 count=2
    ${holdsOnlyX(DISPATCH)}`,
  "bindings that the layout lists out of order": `
    ${kernel("1:storage,0:storage", "uses=1:storage")}
    write s 0:storage y,x
    ${holdsOnlyX(DISPATCH)}`,
  "an immutable sampler is held": `
    ${images("picture")}
    sampler fixed,spare named
    ${kernel("combined@fixed", "uses=combined")}
    write s combined picture.view:spare
    ${running(DISPATCH)}
    destroy fixed => ${IN_USE.sampler}
    destroy spare`,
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
        "its objects are not held": `
          write s 0:storage x + 1:storage y
          ${running(DISPATCH)}
          destroy x ${BUSY}
          destroy y
          ${FINISH}
          submit q c`,
      }),
  ),
  "an array of 4096 is held to its end": `
    ${kernel("storage*4096", "uses=storage*4096")}
    write s storage x element=4095
    ${running(DISPATCH)}
    destroy x ${BUSY}`,
  "a single unused-while-pending descriptor is held": `
    ${kernel("storage/while-pending", "uses=storage")}
    write s storage x
    ${running(DISPATCH)}
    destroy x ${BUSY}`,
  "a variable count": `
    ${kernel("storage*8/variable", "uses=storage*8")}
    allocate-sets sets s layout=bindings variable=2
    write s storage z,x
    ${running(DISPATCH)}
    destroy x ${BUSY}`,
  "a write runs over an empty binding and a gap": `
    ${kernel("storage,storage*0,5:storage", "uses=5:storage")}
    write s 0:storage y,x
    ${running(DISPATCH)}
    destroy x ${BUSY}
    destroy y`,
  "elements of an array may be unwritten or stale": `
    ${kernel("storage*3", "uses=storage*3")}
    write s storage x,y
    destroy y
    ${running(DISPATCH)}
    destroy x ${BUSY}`,
  "a stale or unwritten descriptor may be copied, but not used": `
    ${kernel("storage,storage", "uses=0:storage")}
    write t 0:storage y
    write s 0:storage x
    destroy y
    copy-set t s to=1
    ${recording(DISPATCH)}
    copy-set t s
    submit q c => ${NOT_EXECUTABLE}
    begin c
    ${BIND}
    dispatch c => ${UNUSABLE}
    reset c
    write s 0:storage x
    copy-set t s from=1
    begin c
    ${BIND}
    dispatch c => ${UNUSABLE}`,
  "a fragment shader behind rasterizer discard uses nothing": `
    ${graphics("uses=0:storage", "uses=1:storage", "discard")}
    ${running(DRAW)}
    destroy x ${BUSY}
    destroy y`,
  ...forEach({ "cut short": "size=24", "behind a bad pointer": "array=garbage" }, (option) => ({
    "a module that cannot be read uses nothing": `
      ${kernel("storage,storage", `uses=0:storage,1:storage ${option}`)}
      write s 0:storage x
      ${running(DISPATCH)}
      destroy x`,
  })),
};

export const STATIC_USE: Suite = {
  anyDriver: after(STATIC_USE_SETUP, { ...SHADERS, ...BINDS, ...WRITES }),
  testDriver: after(STATIC_USE_SETUP, ON_THE_TEST_DRIVER),
};
