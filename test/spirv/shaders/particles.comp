#version 460
layout(set = 0, binding = 0) buffer Measured { float values[]; } measured;
layout(set = 0, binding = 1) buffer Counter { uint value; } counter;
layout(set = 0, binding = 2) buffer Unused { uint value; } unused;
layout(set = 0, binding = 3, r32ui) uniform uimage2D histogram;
layout(set = 3, binding = 70) uniform samplerBuffer table;

void main() {
    for (int i = 0; i < measured.values.length(); i++)
        imageAtomicAdd(histogram, ivec2(i, textureSize(table)), atomicAdd(counter.value, 1));
}
