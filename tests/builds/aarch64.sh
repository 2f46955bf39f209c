#!/usr/bin/env bash
# Cross-builds for aarch64, without the parts that need Linux, and runs the tests of the kernels and
# one job under qemu-user. Debian's arm64 libraries are unpacked in the build folder.
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=$PWD/build/aarch64
root=$folder/root
libraries=$root/usr/lib/aarch64-linux-gnu
parts=(simd rules formula maps sums)

if [[ ! -d $root ]]; then
  mkdir -p "$folder"/apt/{lists,archives}/partial
  touch "$folder/apt/status"
  apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
    -o Dir::State="$folder/apt" -o Dir::State::status="$folder/apt/status" -o Dir::Cache="$folder/apt")
  "${apt[@]}" update
  "${apt[@]}" install --yes --download-only --no-install-recommends libc6-dev libstdc++-12-dev \
    libopenmpi3 libboost-program-options-dev libhdf5-dev libhwy-dev libeigen3-dev libfftw3-dev \
    nlohmann-json3-dev libpng-dev libgtest-dev
  (cd "$folder/apt/archives" && "${apt[@]}" download libopenmpi-dev)
  for package in "$folder"/apt/archives/*.deb; do dpkg --extract "$package" "$root.partial"; done
  # Links with full paths would lead to this machine's own libraries.
  find "$root.partial" -type l -lname '/*' -exec sh -c 'ln -sfn "$1$(readlink "$2")" "$2"' sh "$root" {} \;
  mv "$root.partial" "$root"
fi

export PKG_CONFIG_SYSROOT_DIR=$root PKG_CONFIG_LIBDIR=$libraries/pkgconfig QEMU_LD_PREFIX=$root
cmake -S . -B "$folder" -G Ninja --log-level=WARNING -DCMAKE_UNITY_BUILD=ON -DMOBIQ_TESTS=ON \
  -DMOBIQ_EXTERNAL=OFF -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
  -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
  -DCMAKE_SYSROOT="$root" -DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64 \
  -DCMAKE_FIND_ROOT_PATH_MODE_{LIBRARY,INCLUDE,PACKAGE}=ONLY -DCMAKE_FIND_ROOT_PATH_MODE_PROGRAM=NEVER \
  -DCMAKE_EXE_LINKER_FLAGS="-Wl,-rpath-link,$libraries:$root/lib/aarch64-linux-gnu" \
  -DHDF5_C_COMPILER_EXECUTABLE=false -DHDF5_C_INCLUDE_DIR="$root/usr/include/hdf5/serial" \
  -DHDF5_hdf5_LIBRARY="$libraries/libhdf5_serial.so" -DMPI_SKIP_COMPILER_WRAPPER=ON \
  -DMPI_CXX_HEADER_DIR="$libraries/openmpi/include" -DMPI_CXX_LIB_NAMES=mpi \
  -DMPI_mpi_LIBRARY="$libraries/libmpi.so.40"
cmake --build "$folder" --parallel "$(nproc)" --target mobiq_program test_pde "${parts[@]/#/test_}"
ctest --test-dir "$folder" --output-on-failure --parallel "$(nproc)" \
  --tests-regex "^($(IFS='|' && echo "${parts[*]}"))$"
# The other tests of the PDEs would take an hour in an emulator.
qemu-aarch64 "$folder/tests/pde/test_pde" --gtest_filter='*Bits*'
qemu-aarch64 "$folder/mobiq" run --model diffusion1d --dim 100 --budget 1000 --quiet
