/* Rust's standard library takes its random bytes from this library of Windows 10, which Wine 8 lacks.
   It is put into the tests' own Wine, and is no part of the package. */
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T length)
{
    return RtlGenRandom(bytes, (ULONG)length);
}
