<?xml version="1.0"?>
<!-- Joints 4 to 6 of the Stanford arm. -->
<robot name="spherical_wrist">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 -0.12"/>
      <geometry><cylinder radius="0.035" length="0.04"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.15"/>
      <geometry><cylinder radius="0.08" length="0.02"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.15"/>
      <geometry><cylinder radius="0.08" length="0.02"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 -0.12"/>
      <geometry><cylinder radius="0.035" length="0.04"/></geometry>
    </collision>
  </link>
  <joint name="joint1" type="revolute">
    <parent link="base_link"/>
    <child link="link1"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link1">
    <visual>
      <origin xyz="0 0.032 -0.015"/>
      <geometry><box size="0.055 0.012 0.085"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 -0.032 -0.015"/>
      <geometry><box size="0.055 0.012 0.085"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.07"/>
      <geometry><cylinder radius="0.04" length="0.06"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.07"/>
      <geometry><cylinder radius="0.04" length="0.06"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0.032 -0.015"/>
      <geometry><box size="0.055 0.012 0.085"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.032 -0.015"/>
      <geometry><box size="0.055 0.012 0.085"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="revolute">
    <parent link="link1"/>
    <child link="link2"/>
    <origin rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="0 -0.05 0" rpy="1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.024" length="0.1"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.024" length="0.084"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.024" length="0.084"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.05 0" rpy="1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.024" length="0.1"/></geometry>
    </collision>
  </link>
  <joint name="joint3" type="revolute">
    <parent link="link2"/>
    <child link="link3"/>
    <origin rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="0.036 0 0.227"/>
      <geometry><box size="0.0144 0.03 0.072"/></geometry>
      <material name="tool"/>
    </visual>
    <visual>
      <origin xyz="-0.036 0 0.227"/>
      <geometry><box size="0.0144 0.03 0.072"/></geometry>
      <material name="tool"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.13"/>
      <geometry><cylinder radius="0.03" length="0.07"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.179"/>
      <geometry><box size="0.108 0.048 0.036"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.13"/>
      <geometry><cylinder radius="0.03" length="0.07"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.179"/>
      <geometry><box size="0.108 0.048 0.036"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.036 0 0.227"/>
      <geometry><box size="0.0144 0.03 0.072"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.036 0 0.227"/>
      <geometry><box size="0.0144 0.03 0.072"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link3"/>
    <child link="tool0"/>
    <origin xyz="0 0 0.263"/>
  </joint>
  <link name="tool0"/>
</robot>
