# The part of bin/check-install that needs Java 21. It compiles the Spring Boot and the shaded example
# with that JDK's plain javac, and runs their jars on it.

# The third project forgets to merge service files, and so loses one driver's.
build_fat_jars() {
  copy_example spring-boot fat/boot
  copy_example shaded-jar fat/shaded
  copy_example shaded-jar fat/unmerged
  sed -e /ServicesResourceTransformer/d -e s/churn-shaded/churn-unmerged/ fat/shaded/pom.xml >fat/unmerged/pom.xml
  cat >fat/pom.xml <<'POM'
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId><artifactId>all</artifactId><version>1</version><packaging>pom</packaging>
  <modules><module>boot</module><module>shaded</module><module>unmerged</module></modules>
</project>
POM
  maven --file "$PWD/fat/pom.xml" -Dmaven.compiler.fork "-Dmaven.compiler.executable=$CORDWOOD_JAVA_21/bin/javac" package
}

# run_on_21 JAR ARGUMENT...: both streams, without the JVM's notice of the incubator module.
run_on_21() (
  JAVA_HOME=$CORDWOOD_JAVA_21
  chain_signals
  "$JAVA_HOME/bin/java" --add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED -jar "$@" 2>&1 |
    grep -v '^WARNING: Using incubator modules'
)

# listed_drivers JAR
listed_drivers() {
  local file=META-INF/services/dev.cordwood.kernels.offload.DeviceProvider
  "$JAVA_HOME/bin/jar" -J-XX:TieredStopAtLevel=1 --extract --file "$1" "$file"
  sed -n 's/.*\.//p' "$file" | LC_ALL=C sort | paste -sd ' ' -
}

# check_shaded_jar NAME DRIVERS DEVICE
check_shaded_jar() {
  local jar=fat/$1/target/churn-$1-1.jar printed
  expect "the drivers that the $1 jar lists" "$2" "$(listed_drivers "$jar")"
  printed=$(run_on_21 "$jar" churn.json "$3") || true
  expect "the $1 jar on Java 21 and $3" "$risk" "$(grep -vE '^(auto|cpu|opencl|cuda): ' <<<"$printed")"
  expect "the $1 jar's vector kernels" 1 "$(grep --count '^cpu: .*-bit vectors' <<<"$printed")"
  expect "the search for lost drivers" "" "$(grep 'add the dependency' <<<"$printed")"
}

# check_fat_jars COMMAND: that installed command says whether there is an OpenCL device to score on.
check_fat_jars() {
  local device=CPU
  [[ $("$1" devices) != *"opencl  usable"* ]] || device=OPENCL
  build_fat_jars
  expect "the Spring Boot jar on Java 21 and $device" "$risk" \
    "$(run_on_21 fat/boot/target/churn-boot-1.jar --model=churn.json "--device=$device" \
      --spring.main.banner-mode=off --logging.level.root=warn)"
  check_shaded_jar shaded "CudaProvider OpenClProvider" CPU
  check_shaded_jar unmerged CudaProvider "$device"
}
