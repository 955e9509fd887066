/* Stands in for the Lisp behind maxima.bat: it answers once, and then never ends by itself. */
#include <stdio.h>
#include <windows.h>

int main(void) {
    puts("@ready\n@result 42");
    fflush(stdout);
    Sleep(INFINITE);
}
