#version 460
layout(set = 0, binding = 0) uniform Camera { vec4 eye; } camera;
layout(set = 0, binding = 1) uniform Unused { vec4 value; } unused;
layout(set = 1, binding = 0) uniform texture2D albedo;
layout(set = 1, binding = 1) uniform sampler smooth_sampler;
layout(set = 1, binding = 2) uniform sampler2D shadows[4];
layout(set = 1, binding = 3) uniform sampler2D unused_texture;
layout(set = 2, binding = 0, input_attachment_index = 0) uniform subpassInput depth;
layout(push_constant) uniform Constants { int light; } constants;
layout(location = 0) in vec2 place;
layout(location = 0) out vec4 colour;

vec4 look_up(sampler2D map) { return texture(map, place); }
vec4 shade() { return look_up(shadows[constants.light]) * camera.eye; }

void main() {
    colour = texture(sampler2D(albedo, smooth_sampler), place) * shade() + subpassLoad(depth);
}
