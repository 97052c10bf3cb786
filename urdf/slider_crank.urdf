<?xml version="1.0"?>
<!-- A crank of 0.1 m drives a slider along x through a rod of 0.3 m. -->
<robot name="slider_crank">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 -0.05"/>
      <geometry><box size="0.92 0.03 0.01"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.04"/>
      <geometry><cylinder radius="0.025" length="0.012"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="crank" type="continuous">
    <parent link="base_link"/>
    <child link="crank_link"/>
    <axis xyz="0 0 1"/>
    <limit effort="0" velocity="6"/>
  </joint>
  <link name="crank_link">
    <visual>
      <origin xyz="0.05 0 -0.025" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.008" length="0.1"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.027"/>
      <geometry><cylinder radius="0.016" length="0.022"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.1 0 -0.01"/>
      <geometry><cylinder radius="0.009" length="0.046"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="crank_pin" type="continuous">
    <parent link="crank_link"/>
    <child link="rod"/>
    <origin xyz="0.1 0 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="rod">
    <visual>
      <origin xyz="0.15 0 0" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.007" length="0.3"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.014" length="0.016"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.3 0 0"/>
      <geometry><cylinder radius="0.014" length="0.016"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="slide" type="prismatic">
    <parent link="base_link"/>
    <child link="slider"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.45" upper="0.45" effort="0" velocity="0"/>
  </joint>
  <link name="slider">
    <visual>
      <origin xyz="0 0 -0.028"/>
      <geometry><box size="0.06 0.045 0.034"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="slider"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0">
    <visual>
      <geometry><cylinder radius="0.008" length="0.036"/></geometry>
      <material name="tool"/>
    </visual>
  </link>
  <constraint name="wrist_pin" type="revolute">
    <parent link="rod"/>
    <parent_origin xyz="0.3 0 0"/>
    <parent_axis xyz="0 0 1"/>
    <child link="slider"/>
  </constraint>
  <!-- The commanded joints are the actuated ones, and the initial values are home. -->
  <ros2_control name="slider_crank" type="system">
    <hardware><plugin>mock_components/GenericSystem</plugin></hardware>
    <joint name="crank">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">1.047197551196598</param></state_interface>
    </joint>
    <joint name="crank_pin">
      <state_interface name="position"><param name="initial_value">-1.340040322925173</param></state_interface>
    </joint>
    <joint name="slide">
      <state_interface name="position"><param name="initial_value">0.3372281323269014</param></state_interface>
    </joint>
  </ros2_control>
</robot>
