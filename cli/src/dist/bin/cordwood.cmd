@echo off
rem Starts the cordwood command on Windows. CORDWOOD_OPTS adds JVM options, such as -Xmx8g.
setlocal DisableDelayedExpansion

set "java=java.exe"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java.exe"
if defined CORDWOOD_JAVA_HOME set "java=%CORDWOOD_JAVA_HOME%\bin\java.exe"
if "%java%"=="java.exe" for %%j in (java.exe) do set "java=%%~$PATH:j"
if not exist "%java%" goto noJava

rem A server has no use for what hurries a job's start.
set tuning="@%~dp0job.options" "-XX:CompilerDirectivesFile=%~dp0compiler-directives.json"
for %%c in (train cross-validate tune) do if "%~1"=="%%c" set tuning=%tuning% "@%~dp0training.options"
if "%~1"=="serve" set tuning="@%~dp0server.options"

set "jars=%~dp0..\lib\*"
if defined CORDWOOD_CLASSPATH set "jars=%jars%;%CORDWOOD_CLASSPATH%"

"%java%" "@%~dp0jvm.options" %tuning% %CORDWOOD_OPTS% -cp "%jars%" dev.cordwood.cli.Main %*
exit /b %ERRORLEVEL%

:noJava
echo cordwood: no Java was found. Install Java 21 or later, and set JAVA_HOME to its folder. 1>&2
exit /b 1
