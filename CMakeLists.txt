# The ROS build. setup.py builds the same library for pip, without the interfaces.
cmake_minimum_required(VERSION 3.18)
project(kinematics_ros)

find_package(ament_cmake REQUIRED)
find_package(ament_cmake_python REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(sensor_msgs REQUIRED)
find_package(trajectory_msgs REQUIRED)
find_package(visualization_msgs REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter Development.Module NumPy)

rosidl_generate_interfaces(${PROJECT_NAME}
  msg/AssemblyMode.msg
  msg/BlockedSolution.msg
  msg/IKSolution.msg
  srv/SolveFK.srv
  srv/SolveIK.srv
  srv/SolvePath.srv
  DEPENDENCIES geometry_msgs sensor_msgs trajectory_msgs visualization_msgs)

# The generator exports the path of NumPy's headers, which CMake refuses for a venv inside the checkout.
set(generated ${PROJECT_NAME}__rosidl_generator_py)
if(TARGET ${generated})
  get_property(exported TARGET ${generated} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
  list(REMOVE_ITEM exported ${Python3_NumPy_INCLUDE_DIRS})
  set_property(TARGET ${generated} PROPERTY INTERFACE_INCLUDE_DIRECTORIES ${exported})
endif()

set(python_package "${PYTHON_INSTALL_DIR}/${PROJECT_NAME}")
install(DIRECTORY config urdf DESTINATION "${python_package}/data")
install(DIRECTORY config launch urdf DESTINATION share/${PROJECT_NAME} PATTERN "*.pyc" EXCLUDE)

file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS ${PROJECT_NAME}/kernel/*.c)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS resource/kernel_flags.txt)
file(READ resource/kernel_flags.txt kernel_flags)
separate_arguments(kernel_flags UNIX_COMMAND "${kernel_flags}")
python3_add_library(_native MODULE WITH_SOABI ${kernel_sources})
target_compile_options(_native PRIVATE ${kernel_flags})
target_link_libraries(_native PRIVATE Python3::NumPy m)
install(TARGETS _native DESTINATION "${python_package}/kernel")

function(install_executable name module)
  configure_file(resource/executable.in executables/${name} @ONLY)
  install(PROGRAMS "${CMAKE_CURRENT_BINARY_DIR}/executables/${name}" DESTINATION lib/${PROJECT_NAME})
endfunction()
install_executable(fk_node nodes.fk_node)
install_executable(ik_node nodes.ik_node)
install_executable(demo_node nodes.demo.node)
install_executable(kinematics cli.main)
install(PROGRAMS "${CMAKE_CURRENT_BINARY_DIR}/executables/kinematics" DESTINATION bin)

if(BUILD_TESTING)
  find_package(ament_cmake_pytest REQUIRED)
  ament_add_pytest_test(nodes test/nodes TIMEOUT 1200)
endif()

ament_export_dependencies(rosidl_default_runtime)
ament_package()

# The generator has claimed this Python package, so ament_python_install_package would collide with it.
# This comes last, so that our __init__.py replaces the generator's empty one, which ament_cmake 2.8.7 and
# later install in ament_package().
install(DIRECTORY ${PROJECT_NAME}/ DESTINATION "${python_package}"
  PATTERN "*.pyc" EXCLUDE
  PATTERN "*.so" EXCLUDE
  PATTERN "*.c" EXCLUDE
  PATTERN "*.h" EXCLUDE)
# Where Python may not write its bytecode, as under /opt, a node would compile the package at every start.
install(CODE "execute_process(COMMAND \"${Python3_EXECUTABLE}\" -m compileall -q
  \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${python_package}\")")
