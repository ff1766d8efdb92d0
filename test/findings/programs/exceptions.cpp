// Lets a C program throw and catch.
#include <stdexcept>

extern "C" void throw_exception() {
    throw std::runtime_error("the test failed");
}

extern "C" bool throws(void (*run)()) {
    try {
        run();
        return false;
    } catch (const std::runtime_error &) {
        return true;
    }
}
