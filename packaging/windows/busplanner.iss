; Inno Setup's recipe for an installer of dist\busplanner. It is untested.
#ifndef Version
  #error Give the version, as in: iscc /DVersion=1.2.3 packaging\windows\busplanner.iss
#endif

[Setup]
AppName=busplanner
AppVersion={#Version}
DefaultDirName={autopf}\busplanner
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
ChangesAssociations=yes
ArchitecturesInstallIn64BitMode=x64compatible
SetupIconFile=..\..\build\icon.ico
OutputDir=..\..\dist
OutputBaseFilename=busplanner-{#Version}-setup

[Files]
Source: "..\..\dist\busplanner\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\busplanner"; Filename: "{app}\busplanner.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.busplan"; ValueType: string; ValueData: "busplanner.project"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\busplanner.project"; ValueType: string; ValueData: "busplanner project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\busplanner.project\DefaultIcon"; ValueType: string; ValueData: "{app}\busplanner.exe,0"
Root: HKA; Subkey: "Software\Classes\busplanner.project\shell\open\command"; ValueType: string; ValueData: """{app}\busplanner.exe"" ""%1"""
