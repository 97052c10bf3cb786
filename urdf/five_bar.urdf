<?xml version="1.0"?>
<!-- Two motors 0.2 m apart, with upper bars of 0.2 m and lower bars of 0.25 m. Angles are from +x. -->
<robot name="five_bar">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 -0.062"/>
      <geometry><box size="0.3 0.09 0.012"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.1 0 -0.043"/>
      <geometry><cylinder radius="0.028" length="0.026"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.1 0 -0.043"/>
      <geometry><cylinder radius="0.028" length="0.026"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="left_motor" type="continuous">
    <parent link="base_link"/>
    <child link="left_upper"/>
    <origin xyz="-0.1 0 0"/>
    <axis xyz="0 0 1"/>
    <limit effort="0" velocity="4"/>
  </joint>
  <link name="left_upper">
    <visual>
      <origin xyz="0.1 0 -0.02" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.009" length="0.2"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.02"/>
      <geometry><cylinder radius="0.018" length="0.022"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.2 0 -0.01"/>
      <geometry><cylinder radius="0.013" length="0.042"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="left_elbow" type="continuous">
    <parent link="left_upper"/>
    <child link="left_lower"/>
    <origin xyz="0.2 0 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="left_lower">
    <visual>
      <origin xyz="0.125 0 0" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.007" length="0.25"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0.25 0 0"/>
      <geometry><cylinder radius="0.013" length="0.016"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="left_lower"/>
    <child link="tool0"/>
    <origin xyz="0.25 0 0"/>
  </joint>
  <link name="tool0">
    <visual>
      <origin xyz="0 0 0.009"/>
      <geometry><cylinder radius="0.008" length="0.05"/></geometry>
      <material name="tool"/>
    </visual>
  </link>
  <joint name="right_motor" type="continuous">
    <parent link="base_link"/>
    <child link="right_upper"/>
    <origin xyz="0.1 0 0"/>
    <axis xyz="0 0 1"/>
    <limit effort="0" velocity="4"/>
  </joint>
  <link name="right_upper">
    <visual>
      <origin xyz="0.1 0 -0.02" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.009" length="0.2"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.02"/>
      <geometry><cylinder radius="0.018" length="0.022"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.2 0 -0.001"/>
      <geometry><cylinder radius="0.013" length="0.06"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="right_elbow" type="continuous">
    <parent link="right_upper"/>
    <child link="right_lower"/>
    <origin xyz="0.2 0 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="right_lower">
    <visual>
      <origin xyz="0.125 0 0.018" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.007" length="0.25"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0.25 0 0.018"/>
      <geometry><cylinder radius="0.013" length="0.016"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <constraint name="pin" type="revolute">
    <parent link="left_lower"/>
    <parent_origin xyz="0.25 0 0"/>
    <parent_axis xyz="0 0 1"/>
    <child link="right_lower"/>
    <child_origin xyz="0.25 0 0"/>
  </constraint>
  <!-- The commanded joints are the actuated ones, and the initial values are home. -->
  <ros2_control name="five_bar" type="system">
    <hardware><plugin>mock_components/GenericSystem</plugin></hardware>
    <joint name="left_motor">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">2.094395102393195</param></state_interface>
    </joint>
    <joint name="right_motor">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">1.047197551196598</param></state_interface>
    </joint>
    <joint name="left_elbow">
      <state_interface name="position"><param name="initial_value">-1.450893993599911</param></state_interface>
    </joint>
    <joint name="right_elbow">
      <state_interface name="position"><param name="initial_value">1.450893993599911</param></state_interface>
    </joint>
  </ros2_control>
</robot>
