; Installs for one user, without administrator rights.
; The build defines VERSION, STAGE, ICON, KIBIBYTES and OUTPUT.
;
; All but two files go into one folder with a name of hmmdesk's own, and only that folder is ever
; removed whole. So nothing of the person's is lost, wherever she installs or keeps her projects.

Target amd64-unicode
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinMessages.nsh
!include WinVer.nsh

!define RUNTIME "$INSTDIR\hmmdesk-runtime"
!define PYTHON '"${RUNTIME}\python.exe" -I'
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\hmmdesk"
!define PROJECT_KEY "Software\Classes\hmmdesk.project"
!define EXTENSION_KEY "Software\Classes\.hmmdesk"

Name "hmmdesk"
Caption "hmmdesk ${VERSION} Setup"
BrandingText " "
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\hmmdesk"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\hmmdesk.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "hmmdesk will be removed. Your projects, backups and preferences stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Fail message
    MessageBox MB_OK|MB_ICONSTOP "${message}" /SD IDOK
    SetErrorLevel 2
    Quit
!macroend

; A program that is running cannot be opened for writing.
!macro AwaitClosing program
    ${DoWhile} ${FileExists} "${program}"
        ClearErrors
        FileOpen $0 "${program}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "hmmdesk is running. Close it, then choose Retry." /SD IDCANCEL IDCANCEL`
            SetErrorLevel 2
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro AwaitBothPrograms
    !insertmacro AwaitClosing "$INSTDIR\hmmdesk.exe"
    !insertmacro AwaitClosing "${RUNTIME}\bin\hmmdesk.exe"
!macroend

!macro ChangePath verb
    nsExec::Exec '${PYTHON} "${RUNTIME}\user_path.py" ${verb} "${RUNTIME}\bin"'
    Pop $0
!macroend

!macro TellExplorer
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Function .onInit
    ${IfNot} ${AtLeastBuild} 17763
        !insertmacro Fail "hmmdesk needs Windows 10, version 1809, or later."
    ${EndIf}
FunctionEnd

Section
    !insertmacro AwaitBothPrograms
    ; A module that an older version left behind could shadow a new one.
    RMDir /r "${RUNTIME}"
    ClearErrors
    SetOutPath "$INSTDIR"
    WriteUninstaller "$INSTDIR\uninstall-hmmdesk.exe"
    ${If} ${Errors}
        !insertmacro Fail "Nothing can be written in $INSTDIR. Choose a folder of your own."
    ${EndIf}
    File /r "${STAGE}/*"

    SetOutPath "$DOCUMENTS"
    CreateShortcut "$SMPROGRAMS\hmmdesk.lnk" "$INSTDIR\hmmdesk.exe"
    WriteRegStr HKCU "${EXTENSION_KEY}" "" "hmmdesk.project"
    WriteRegStr HKCU "${PROJECT_KEY}" "" "hmmdesk project"
    WriteRegStr HKCU "${PROJECT_KEY}\DefaultIcon" "" "$INSTDIR\hmmdesk.exe,0"
    WriteRegStr HKCU "${PROJECT_KEY}\shell\open\command" "" '"$INSTDIR\hmmdesk.exe" "%1"'
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "hmmdesk"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\hmmdesk.exe,0"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall-hmmdesk.exe"'
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "EstimatedSize" ${KIBIBYTES}
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
    !insertmacro ChangePath add
    !insertmacro TellExplorer

    ; Python compiles each module when it is first imported, so the first start need not.
    DetailPrint "Preparing the first start"
    nsExec::ExecToStack '${PYTHON} -c "import hmmdesk.gui.launch, hmmdesk.cli.run"'
    Pop $0
    Pop $1
    ${If} $0 != 0
        !insertmacro Fail "hmmdesk was installed, but cannot start on this computer.$\n$\n$1"
    ${EndIf}
SectionEnd

Section Uninstall
    !insertmacro AwaitBothPrograms
    !insertmacro ChangePath remove
    RMDir /r "${RUNTIME}"
    Delete "$INSTDIR\hmmdesk.exe"
    Delete "$INSTDIR\uninstall-hmmdesk.exe"
    RMDir "$INSTDIR"

    ; Unless they now belong to a copy that was installed in another folder.
    ReadRegStr $0 HKCU "${UNINSTALL_KEY}" "InstallLocation"
    ${If} $0 == $INSTDIR
        Delete "$SMPROGRAMS\hmmdesk.lnk"
        DeleteRegKey HKCU "${EXTENSION_KEY}"
        DeleteRegKey HKCU "${PROJECT_KEY}"
        DeleteRegKey HKCU "${UNINSTALL_KEY}"
    ${EndIf}
    !insertmacro TellExplorer
SectionEnd
