@echo off
rem Starts panelmix from an unpacked archive, or from a checkout after "mvn package".
rem JAVA_HOME picks the Java runtime, and JAVA_OPTS adds to its options or overrides them.
rem The jars in ext\ and the class path in PANELMIX_CLASSPATH are added, as for a login module.
setlocal

set "PANELMIX_LIB=%~dp0..\lib"
if exist "%~dp0..\pom.xml" set "PANELMIX_LIB=%~dp0..\target\dist\panelmix\lib"
if not exist "%PANELMIX_LIB%" (
  echo panelmix: not built yet; run "mvn -Dquick -DskipTests package" first 1>&2
  exit /b 1
)

set "PANELMIX_JARS=%PANELMIX_LIB%\*;%PANELMIX_LIB%\broker\*;%~dp0..\ext\*"
if defined PANELMIX_CLASSPATH set "PANELMIX_JARS=%PANELMIX_JARS%;%PANELMIX_CLASSPATH%"

set "PANELMIX_JAVA=java"
if defined JAVA_HOME set "PANELMIX_JAVA=%JAVA_HOME:"=%\bin\java.exe"

"%PANELMIX_JAVA%" ^
  -XX:MaxRAMPercentage=75 ^
  -XX:+DisplayVMOutputToStderr -Xlog:disable -Xlog:all=warning:stderr ^
  --add-exports=java.base/jdk.internal.module=ALL-UNNAMED ^
  --enable-native-access=ALL-UNNAMED ^
  %JAVA_OPTS% ^
  -cp "%PANELMIX_JARS%" io.panelmix.cli.Main %*
exit /b %ERRORLEVEL%
