// For Deno, whose WebGPU is wgpu: draws as many frames as its argument says, and reads each back.
/* global Deno, GPUBufferUsage, GPUMapMode, GPUTextureUsage, navigator */
const SIDE = 64;
const DRAWS = 50;
const FORMAT = "rgba8unorm";

const device = await (await navigator.gpu.requestAdapter()).requestDevice();
const module = device.createShaderModule({
  code: `
    @group(0) @binding(0) var<uniform> colour: vec4f;
    @vertex fn corner(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
      return vec4f(f32(i & 1) / 4, f32(i >> 1) / 4, 0, 1);
    }
    @fragment fn paint() -> @location(0) vec4f { return colour; }`,
});
const pipeline = device.createRenderPipeline({
  layout: "auto",
  vertex: { module },
  fragment: { module, targets: [{ format: FORMAT }] },
});
const texture = device.createTexture({
  size: [SIDE, SIDE],
  format: FORMAT,
  usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC,
});
const pixels = device.createBuffer({
  size: 4 * SIDE * SIDE,
  usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
});
const things = Array.from({ length: DRAWS }, () => {
  const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size: 16, usage });
  const entries = [{ binding: 0, resource: { buffer } }];
  return {
    buffer,
    group: device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }),
  };
});

for (let frame = 0; frame < Number(Deno.args[0]); frame++) {
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view: texture.createView(), loadOp: "clear", storeOp: "store" }],
  });
  pass.setPipeline(pipeline);
  for (const { buffer, group } of things) {
    device.queue.writeBuffer(buffer, 0, new Float32Array([frame % 2, 0, 0, 1]));
    pass.setBindGroup(0, group);
    pass.draw(3);
  }
  pass.end();
  encoder.copyTextureToBuffer({ texture }, { buffer: pixels, bytesPerRow: 4 * SIDE }, [SIDE, SIDE]);
  device.queue.submit([encoder.finish()]);
  await pixels.mapAsync(GPUMapMode.READ);
  pixels.unmap();
}
