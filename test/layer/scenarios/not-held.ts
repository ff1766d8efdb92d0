// Legal programs that are easy to accuse: what a recording does not hold, and what is never read.
import { after, forEach, type Suite } from "../../harness/suite";
import {
  DEVICE,
  DISPATCH,
  FINISH,
  IN_USE,
  PAINTER,
  PASS,
  images,
  inPass,
  kernel,
  running,
} from "../../setups/holding";

const SETUP = `
  ${DEVICE}
  buffer x,y named`;

const AGAIN = `
  ${FINISH}
  submit q c`;

const KERNEL = `
  ${kernel("storage", "uses=storage")}
  write s storage x`;

const PUSHING = `
  set-layout bindings storage push
  pipeline-layout layout bindings
  template form layout storage`;

const INHERITING = `
  ${PASS}
  render-pass alike
  begin inner flags=continue pass=alike
  end inner`;

const CREATED_WITH = {
  "a shader module and a set layout, before the recording": `
    ${KERNEL}
    destroy code
    destroy bindings
    ${running(DISPATCH)}
    destroy x => ${IN_USE.buffer}`,
  "a shader module and a set layout, while pending": `
    ${KERNEL}
    ${running(DISPATCH)}
    destroy code
    destroy bindings
    ${AGAIN}`,
  "a pipeline's own layout": `
    ${KERNEL}
    destroy layout
    pipeline-layout layout bindings
    ${running(DISPATCH)}
    destroy x => ${IN_USE.buffer}`,
  "the render pass that a pipeline and a framebuffer were created with": `
    ${PAINTER}
    destroy pass
    render-pass pass
    ${running(inPass("bind-pipeline c painter\ndraw c"))}
    destroy pass => ${IN_USE.renderPass}`,
  "memory before its idle resource": `
    ${images("picture")}
    ${running("clear c x\nclear c picture")}
    ${FINISH}
    destroy x.memory
    destroy picture.memory
    destroy picture
    destroy picture.view
    destroy x`,
  "a view of an image that is in use": `
    ${images("picture")}
    view texels x
    ${running("clear c picture\nclear c x")}
    destroy picture.view
    destroy texels
    ${AGAIN}`,
  "a framebuffer on a view that is in use": `
    ${PASS}
    framebuffer spare pass target.view
    ${running(inPass(""))}
    destroy spare
    ${AGAIN}`,
  "a view that an imageless framebuffer used earlier": `
    ${images("early,late")}
    render-pass pass
    framebuffer frame pass early.view imageless
    ${running("begin-pass c pass frame views=early.view\nend-pass c")}
    ${FINISH}
    ${running("begin-pass c pass frame views=late.view\nend-pass c")}
    destroy early.view
    ${AGAIN}`,
  "the render pass that a secondary inherits": `
    ${INHERITING}
    ${running("begin-pass c pass frame contents=secondaries\nexecute c inner\nend-pass c")}
    destroy alike
    destroy frame => ${IN_USE.framebuffer}`,
  "a resolve view with no resolve mode": `
    ${images("target,spare")}
    begin c
    begin-rendering c target.view:spare.view resolveMode=0
    end-rendering c
    destroy spare.view
    end c`,
  "null handles": `
    ${running("bind-vertices c null,x")}
    destroy null type=buffer
    destroy null type=memory
    destroy null type=pipeline
    destroy null type=descriptor-pool`,
};

const TIMESTAMPS = "reset-queries c times count=2\ntimestamp c times\ntimestamp c times query=1";
const TIMES_BUSY = `destroy times => ${IN_USE.queryPool}`;

const QUERIES = after("query-pool times", {
  "a query pool whose results have all been read": `
    ${running(TIMESTAMPS)}
    ${TIMES_BUSY}
    results times count=2
    destroy times`,
  "a query pool with a result still unread": `
    ${running(TIMESTAMPS)}
    results times
    ${TIMES_BUSY}`,
  "a read before the latest submit": `
    ${running(TIMESTAMPS)}
    results times count=2
    ${FINISH}
    submit q c
    ${TIMES_BUSY}`,
  "a read frees nothing but the query pool": `
    ${running(`clear c x\n${TIMESTAMPS}`)}
    results times count=2
    destroy x => ${IN_USE.buffer}`,
  "an occlusion query whose result has been read": `
    query-pool samples type=occlusion
    ${running("reset-queries c samples query=2\nbegin-query c samples query=2\nend-query c samples query=2")}
    destroy samples => ${IN_USE.queryPool}
    results samples query=2
    destroy samples`,
});

const POOR_READS = after("query-pool times", {
  "a read that is not ready": `
    ${running(TIMESTAMPS)}
    results times count=2 flags=0 returns=NOT_READY
    ${TIMES_BUSY}
    results times count=2 flags=0
    destroy times`,
  "a partial read": `
    ${running(TIMESTAMPS)}
    results times count=2 flags=partial-results
    ${TIMES_BUSY}`,
});

/** Each ends by showing that what is not ignored was read. */
const ignoring = (bad: string) => ({
  "the unused members of writes": `
    ${images("picture")}
    view texels y
    sampler filter
    ${kernel("storage,sampler,sampled,uniform-texel", "uses=0:storage,1:sampler,2:sampled,3:uniform-texel")}
    write s 0:storage x ignored=${bad}
    write s 1:sampler filter ignored=${bad}
    write s 2:sampled picture.view ignored=${bad}
    write s 3:uniform-texel texels ignored=${bad}
    ${running(DISPATCH)}
    destroy x => ${IN_USE.buffer}
    destroy filter => ${IN_USE.sampler}
    destroy picture => ${IN_USE.image}
    destroy texels => ${IN_USE.bufferView}`,
  "the sampler of an immutable binding": `
    ${images("picture")}
    sampler fixed
    ${kernel("combined@fixed", "uses=combined")}
    write s combined picture.view:${bad}
    ${running(DISPATCH)}
    destroy picture.view => ${IN_USE.imageView}`,
  "the immutable samplers of a buffer binding": `
    ${kernel(`storage ignored=${bad}`, "uses=storage")}
    write s storage x
    ${running(DISPATCH)}
    destroy x => ${IN_USE.buffer}`,
  "the set of a push": `
    ${PUSHING}
    ${running(`push c layout storage x ignored=${bad}`)}
    destroy x => ${IN_USE.buffer}`,
  "the layout that a template has no use for": `
    ${KERNEL}
    template form bindings storage ignored=${bad}
    write s storage y template=form
    ${running(DISPATCH)}
    destroy y => ${IN_USE.buffer}`,
  "the attachments of an imageless framebuffer": `
    ${PASS}
    framebuffer frame pass target.view imageless array=${bad}
    ${running("begin-pass c pass frame views=target.view\nend-pass c")}
    destroy target => ${IN_USE.image}`,
  "unused pipeline state": `
    ${PAINTER}
    pipeline painter vs layout=layout pass=pass discard ignored=${bad}
    pipeline output - parts=fragment-output pass=pass count=2 ignored=${bad}
    ${running("bind-pipeline c painter")}
    destroy painter => ${IN_USE.pipeline}`,
  "the resolve view of an unused attachment": `
    ${images("target")}
    ${running(`begin-rendering c null:${bad},target.view\nend-rendering c`)}
    destroy target => ${IN_USE.image}`,
  "the empty arrays of a barrier": `
    ${running(`barrier c on=x ignored=${bad}`)}
    destroy x => ${IN_USE.buffer}`,
});

/** Lavapipe reads these when it runs the commands. */
const NAMED_BUT_NOT_HELD = {
  "a pipeline layout that commands name": `
    ${KERNEL}
    ${running(`push-constants c layout\n${DISPATCH}`)}
    destroy layout
    ${AGAIN}`,
  "a template that a push names": `
    ${PUSHING}
    ${running("push c layout storage x template=form")}
    destroy form
    ${AGAIN}`,
  "the framebuffer that a secondary inherits": `
    ${PASS}
    begin inner flags=continue pass=pass framebuffer=frame
    destroy frame
    end inner`,
  "a live sampler in an immutable binding of a push": `
    ${images("picture")}
    sampler fixed,spare
    set-layout bindings combined@fixed push
    pipeline-layout layout bindings
    ${running("push c layout combined picture.view:spare")}
    destroy spare
    destroy picture => ${IN_USE.image}`,
  "a live set in a push": `
    ${KERNEL}
    ${PUSHING}
    ${running("push c layout storage y set=s")}
    free-sets sets s
    destroy x`,
  "dead and unknown handles may be destroyed": `
    destroy x
    destroy x
    destroy garbage type=buffer
    destroy garbage type=memory`,
};

export const NOT_HELD: Suite = {
  anyDriver: after(SETUP, { ...CREATED_WITH, ...QUERIES }),
  testDriver: after(SETUP, {
    ...POOR_READS,
    ...NAMED_BUT_NOT_HELD,
    ...forEach({ garbage: "garbage", "the end of a page": "edge" }, ignoring),
  }),
};
