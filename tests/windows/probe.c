/* Meets the window as another Windows program would.
 *   probe FORMAT   prints that form of the clipboard
 *   probe          asks the window in front for its content, as a screen reader does */
#include <stdio.h>
#include <windows.h>

enum { UI_AUTOMATION_ROOT = -25 };

int main(int count, char **words) {
    if (count < 2) return !SendMessageW(GetForegroundWindow(), WM_GETOBJECT, 0, UI_AUTOMATION_ROOT);
    if (!OpenClipboard(NULL)) return 1;
    HANDLE data = GetClipboardData(RegisterClipboardFormatA(words[1]));
    if (data) fwrite(GlobalLock(data), 1, GlobalSize(data), stdout);
    return !CloseClipboard();
}
