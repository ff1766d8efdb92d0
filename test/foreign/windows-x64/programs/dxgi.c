// The loader asks DXGI for the order of the graphics cards, and Wine's would need a display.
#include <windows.h>

__declspec(dllexport) HRESULT CreateDXGIFactory1(const IID *wanted, void **factory) {
    (void)wanted;
    *factory = NULL;
    return E_NOINTERFACE;
}
