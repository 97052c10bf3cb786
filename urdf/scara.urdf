<?xml version="1.0"?>
<!-- A SCARA: a lift, then three vertical axes. -->
<robot name="scara">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="-0.14 0 0.66"/>
      <geometry><box size="0.09 0.12 1.32"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.1 0 -0.015"/>
      <geometry><box size="0.34 0.3 0.03"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="-0.1 0 -0.015"/>
      <geometry><box size="0.34 0.3 0.03"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.14 0 0.66"/>
      <geometry><box size="0.09 0.12 1.32"/></geometry>
    </collision>
  </link>
  <joint name="joint1" type="prismatic">
    <parent link="base_link"/>
    <child link="link1"/>
    <axis xyz="0 0 1"/>
    <limit lower="0" upper="1" effort="0" velocity="0.5"/>
  </joint>
  <link name="link1">
    <visual>
      <origin xyz="-0.14 0 0.22"/>
      <geometry><box size="0.13 0.16 0.16"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="-0.05 0 0.24"/>
      <geometry><box size="0.1 0.12 0.05"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.238"/>
      <geometry><cylinder radius="0.06" length="0.056"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="-0.14 0 0.22"/>
      <geometry><box size="0.13 0.16 0.16"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.05 0 0.24"/>
      <geometry><box size="0.1 0.12 0.05"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.238"/>
      <geometry><cylinder radius="0.06" length="0.056"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="revolute">
    <parent link="link1"/>
    <child link="link2"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="0 0 0.186"/>
      <geometry><cylinder radius="0.062" length="0.052"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.4 0 0.186"/>
      <geometry><cylinder radius="0.052" length="0.052"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.20065 0.025992 0.186" rpy="0 0 -0.02500260489936114"/>
      <geometry><box size="0.39987 0.062 0.052"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.20065 -0.025992 0.186" rpy="0 0 0.02500260489936114"/>
      <geometry><box size="0.39987 0.062 0.052"/></geometry>
      <material name="accent"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.186"/>
      <geometry><cylinder radius="0.062" length="0.052"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.4 0 0.186"/>
      <geometry><cylinder radius="0.052" length="0.052"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.20065 0.025992 0.186" rpy="0 0 -0.02500260489936114"/>
      <geometry><box size="0.39987 0.062 0.052"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.20065 -0.025992 0.186" rpy="0 0 0.02500260489936114"/>
      <geometry><box size="0.39987 0.062 0.052"/></geometry>
    </collision>
  </link>
  <joint name="joint3" type="revolute">
    <parent link="link2"/>
    <child link="link3"/>
    <origin xyz="0.4 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="0 0 0.1325"/>
      <geometry><cylinder radius="0.052" length="0.045"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0.3 0 0.1325"/>
      <geometry><cylinder radius="0.04" length="0.045"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0.1508 0.019984 0.1325" rpy="0 0 -0.040010674353988925"/>
      <geometry><box size="0.29976 0.052 0.045"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0.1508 -0.019984 0.1325" rpy="0 0 0.040010674353988925"/>
      <geometry><box size="0.29976 0.052 0.045"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.186"/>
      <geometry><cylinder radius="0.035" length="0.072"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.186"/>
      <geometry><cylinder radius="0.035" length="0.072"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.1325"/>
      <geometry><cylinder radius="0.052" length="0.045"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.3 0 0.1325"/>
      <geometry><cylinder radius="0.04" length="0.045"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.1508 0.019984 0.1325" rpy="0 0 -0.040010674353988925"/>
      <geometry><box size="0.29976 0.052 0.045"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.1508 -0.019984 0.1325" rpy="0 0 0.040010674353988925"/>
      <geometry><box size="0.29976 0.052 0.045"/></geometry>
    </collision>
  </link>
  <joint name="joint4" type="revolute">
    <parent link="link3"/>
    <child link="link4"/>
    <origin xyz="0.3 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link4">
    <visual>
      <origin xyz="0.027 0 0.027" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.0108 0.0225 0.054"/></geometry>
      <material name="tool"/>
    </visual>
    <visual>
      <origin xyz="-0.027 0 0.027" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.0108 0.0225 0.054"/></geometry>
      <material name="tool"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.125"/>
      <geometry><cylinder radius="0.016" length="0.13"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.063" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.081 0.036 0.027"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.125"/>
      <geometry><cylinder radius="0.016" length="0.13"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.063" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.081 0.036 0.027"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.027 0 0.027" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.0108 0.0225 0.054"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.027 0 0.027" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.0108 0.0225 0.054"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link4"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0"/>
</robot>
