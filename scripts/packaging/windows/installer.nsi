; Installs for the user alone, so it needs no administrator. scripts/windows defines VERSION, TREE,
; ICON and OUT.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true

Name "Radicand"
OutFile "${OUT}"
Icon "${ICON}"
UninstallIcon "${ICON}"
InstallDir "$LOCALAPPDATA\Programs\Radicand"

!define CLASSES "Software\Classes"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Radicand"
!define APP_PATH "Software\Microsoft\Windows\CurrentVersion\App Paths\radicand.exe"
!define NOTE "Radicand.Note"

Page directory
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

!macro EachKindOfNote action
  !insertmacro ${action} .rad
  !insertmacro ${action} .md
  !insertmacro ${action} .markdown
  !insertmacro ${action} .qmd
  !insertmacro ${action} .Rmd
  !insertmacro ${action} .ipynb
!macroend

; This adds Radicand to "Open with", and leaves the user's default as it is.
!macro Offer extension
  WriteRegStr HKCU "${CLASSES}\${extension}\OpenWithProgids" "${NOTE}" ""
!macroend

!macro Withdraw extension
  DeleteRegValue HKCU "${CLASSES}\${extension}\OpenWithProgids" "${NOTE}"
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  SetOutPath "$INSTDIR"
  File /r "${TREE}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Radicand.lnk" "$INSTDIR\radicand.exe"

  WriteRegStr HKCU "${CLASSES}\${NOTE}" "" "Note"
  WriteRegStr HKCU "${CLASSES}\${NOTE}\DefaultIcon" "" "$INSTDIR\radicand.exe,0"
  WriteRegStr HKCU "${CLASSES}\${NOTE}\shell\open\command" "" '"$INSTDIR\radicand.exe" "%1"'
  WriteRegStr HKCU "${CLASSES}\.rad" "" "${NOTE}"
  !insertmacro EachKindOfNote Offer
  WriteRegStr HKCU "${APP_PATH}" "" "$INSTDIR\radicand.exe"

  WriteRegStr HKCU "${UNINSTALL}" DisplayName "Radicand"
  WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "$INSTDIR\radicand.exe"
  WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
  !insertmacro TellExplorer
SectionEnd

; Settings and drafts stay, and so does any file that the user has put beside the program.
Section Uninstall
  !include "${TREE}.removals"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Radicand.lnk"

  !insertmacro EachKindOfNote Withdraw
  DeleteRegKey HKCU "${CLASSES}\.rad"
  DeleteRegKey HKCU "${CLASSES}\${NOTE}"
  DeleteRegKey HKCU "${APP_PATH}"
  DeleteRegKey HKCU "${UNINSTALL}"
  !insertmacro TellExplorer
SectionEnd
