<?xml version="1.0"?>
<!-- Unimation PUMA 260. -->
<robot name="puma260">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 0.1326"/>
      <geometry><cylinder radius="0.06" length="0.2252"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.01"/>
      <geometry><cylinder radius="0.11" length="0.02"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.01"/>
      <geometry><cylinder radius="0.11" length="0.02"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.1326"/>
      <geometry><cylinder radius="0.06" length="0.2252"/></geometry>
    </collision>
  </link>
  <joint name="joint1" type="revolute">
    <parent link="base_link"/>
    <child link="link1"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="1.9198621771937625" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link1">
    <visual>
      <origin xyz="0 0 0.2977"/>
      <geometry><cylinder radius="0.058" length="0.065"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 -0.0025 0.3302" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.058" length="0.135"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.2552"/>
      <geometry><cylinder radius="0.065" length="0.02"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.2977"/>
      <geometry><cylinder radius="0.058" length="0.065"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.0025 0.3302" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.058" length="0.135"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="revolute">
    <parent link="link1"/>
    <child link="link2"/>
    <origin xyz="0 0 0.3302" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-4.1887902047863905" upper="1.3089969389957472" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="-0.03 0 0.085"/>
      <geometry><cylinder radius="0.07" length="0.034"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.2032 0 0.085"/>
      <geometry><cylinder radius="0.045" length="0.034"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.089012 0.02237 0.085" rpy="0 0 -0.10741053047525137"/>
      <geometry><box size="0.23186 0.07 0.034"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.089012 -0.02237 0.085" rpy="0 0 0.10741053047525137"/>
      <geometry><box size="0.23186 0.07 0.034"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.065"/>
      <geometry><cylinder radius="0.055" length="0.01"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="-0.03 0 0.085"/>
      <geometry><cylinder radius="0.07" length="0.034"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.2032 0 0.085"/>
      <geometry><cylinder radius="0.045" length="0.034"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.089012 0.02237 0.085" rpy="0 0 -0.10741053047525137"/>
      <geometry><box size="0.23186 0.07 0.034"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.089012 -0.02237 0.085" rpy="0 0 0.10741053047525137"/>
      <geometry><box size="0.23186 0.07 0.034"/></geometry>
    </collision>
  </link>
  <joint name="joint3" type="revolute">
    <parent link="link2"/>
    <child link="link3"/>
    <origin xyz="0.2032 0 0.127"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.0471975511965976" upper="4.101523742186674" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="0 0 0.001" rpy="0 0 -1.5707963267948966"/>
      <geometry><cylinder radius="0.043" length="0.046"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 -0.145 0.001" rpy="0 0 -1.5707963267948966"/>
      <geometry><cylinder radius="0.027" length="0.046"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0.013418 -0.07399 0.001" rpy="0 0 -1.681366316368587"/>
      <geometry><box size="0.14411 0.043 0.046"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="-0.013418 -0.07399 0.001" rpy="0 0 -1.460226337221206"/>
      <geometry><box size="0.14411 0.043 0.046"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.024"/>
      <geometry><cylinder radius="0.04" length="0.008"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.001" rpy="0 0 -1.5707963267948966"/>
      <geometry><cylinder radius="0.043" length="0.046"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.145 0.001" rpy="0 0 -1.5707963267948966"/>
      <geometry><cylinder radius="0.027" length="0.046"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.013418 -0.07399 0.001" rpy="0 0 -1.681366316368587"/>
      <geometry><box size="0.14411 0.043 0.046"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.013418 -0.07399 0.001" rpy="0 0 -1.460226337221206"/>
      <geometry><box size="0.14411 0.043 0.046"/></geometry>
    </collision>
  </link>
  <joint name="joint4" type="revolute">
    <parent link="link3"/>
    <child link="link4"/>
    <origin rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-10.122909661567112" upper="0.6981317007977318" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link4">
    <visual>
      <origin xyz="0 0 0.166"/>
      <geometry><cylinder radius="0.022" length="0.032"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0.017 0.195"/>
      <geometry><box size="0.032 0.008 0.04"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 -0.017 0.195"/>
      <geometry><box size="0.032 0.008 0.04"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.166"/>
      <geometry><cylinder radius="0.022" length="0.032"/></geometry>
    </collision>
  </link>
  <joint name="joint5" type="revolute">
    <parent link="link4"/>
    <child link="link5"/>
    <origin xyz="0 0 0.2032" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.9198621771937625" upper="2.0943951023931953" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link5">
    <visual>
      <geometry><cylinder radius="0.014" length="0.044"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.014" length="0.044"/></geometry>
    </collision>
  </link>
  <joint name="joint6" type="revolute">
    <parent link="link5"/>
    <child link="link6"/>
    <origin rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.7524578917878086" upper="5.1487212933832724" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link6">
    <visual>
      <origin xyz="0.0135 0 0.05"/>
      <geometry><box size="0.0054 0.01125 0.027"/></geometry>
      <material name="tool"/>
    </visual>
    <visual>
      <origin xyz="-0.0135 0 0.05"/>
      <geometry><box size="0.0054 0.01125 0.027"/></geometry>
      <material name="tool"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.014"/>
      <geometry><cylinder radius="0.009" length="0.028"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.032"/>
      <geometry><box size="0.0405 0.018 0.0135"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.014"/>
      <geometry><cylinder radius="0.009" length="0.028"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.032"/>
      <geometry><box size="0.0405 0.018 0.0135"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.0135 0 0.05"/>
      <geometry><box size="0.0054 0.01125 0.027"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.0135 0 0.05"/>
      <geometry><box size="0.0054 0.01125 0.027"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link6"/>
    <child link="tool0"/>
    <origin xyz="0 0 0.0635"/>
  </joint>
  <link name="tool0"/>
</robot>
