/* Runs `python -I -m hmmdesk` inside this process, so that the taskbar, Task Manager and
   "Open with" show hmmdesk's name and icon. The build defines RUNTIME, Python's folder relative
   to this program, and LIBRARY, the name of Python's DLL. */

#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

#define LONGEST_PATH 32768

typedef int (*PythonMain)(int, wchar_t **);

static PythonMain load_python(void) {
    static wchar_t path[LONGEST_PATH + MAX_PATH], plain[LONGEST_PATH];
    if (!GetModuleFileNameW(NULL, path, LONGEST_PATH)) return NULL;
    wcscpy(wcsrchr(path, L'\\') + 1, RUNTIME L"\\" LIBRARY);
    if (!GetFullPathNameW(path, LONGEST_PATH, plain, NULL)) return NULL;
    HMODULE python = LoadLibraryExW(
        plain, NULL, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_SYSTEM32);
    return python ? (PythonMain)(void *)GetProcAddress(python, "Py_Main") : NULL;
}

int wmain(int count, wchar_t **arguments) {
    PythonMain python_main = load_python();
    wchar_t **words = calloc(count + 4, sizeof *words);
    if (!python_main || !words) {
        const char *problem = "Some of hmmdesk's files are missing. Run its setup program again.";
        if (GetStdHandle(STD_ERROR_HANDLE)) fprintf(stderr, "%s\n", problem);
        else MessageBoxA(NULL, problem, "hmmdesk", MB_ICONERROR);
        return 1;
    }
    words[0] = arguments[0];
    words[1] = L"-I";
    words[2] = L"-m";
    words[3] = L"hmmdesk";
    for (int at = 1; at < count; at++) words[at + 3] = arguments[at];
    return python_main(count + 3, words);
}
