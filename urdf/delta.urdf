<?xml version="1.0"?>
<!-- Three motors at radius 0.15 m with upper arms of 0.25 m, level at 0 and positive downwards. Each holds
     the platform, of radius 0.05 m, by two rods of 0.55 m with a universal joint above and a ball below. -->
<robot name="delta">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 0.045"/>
      <geometry><cylinder radius="0.19" length="0.016"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.15 0.05 0" rpy="0 1.5708 1.5708"/>
      <geometry><cylinder radius="0.037" length="0.07"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.1183 0.1049 0" rpy="0 1.5708 -2.618"/>
      <geometry><cylinder radius="0.037" length="0.07"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.031699 -0.1549 0" rpy="0 1.5708 -0.5236"/>
      <geometry><cylinder radius="0.037" length="0.07"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="motor1" type="revolute">
    <parent link="base_link"/>
    <child link="arm1"/>
    <origin xyz="0.15 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.047197551196598" upper="1.74532925199433" effort="0" velocity="6"/>
  </joint>
  <link name="arm1">
    <visual>
      <origin xyz="0.125 0 0" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.013" length="0.25"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin rpy="0 1.5708 1.5708"/>
      <geometry><cylinder radius="0.024" length="0.03"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.25 0 0" rpy="0 1.5708 1.5708"/>
      <geometry><cylinder radius="0.008" length="0.08"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="elbow1a_y" type="continuous">
    <parent link="arm1"/>
    <child link="cross1a"/>
    <origin xyz="0.25 -0.04 0" rpy="0 -2.451817652804294 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross1a"/>
  <joint name="elbow1a_x" type="continuous">
    <parent link="cross1a"/>
    <child link="rod1a"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="rod1a">
    <visual>
      <origin xyz="0 0 0.275"/>
      <geometry><cylinder radius="0.005" length="0.55"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.55"/>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="ball1a_x" type="continuous">
    <parent link="rod1a"/>
    <child link="ball1a_x_link"/>
    <origin xyz="0 0 0.55"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="ball1a_x_link"/>
  <joint name="ball1a_y" type="continuous">
    <parent link="ball1a_x_link"/>
    <child link="ball1a_y_link"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="ball1a_y_link"/>
  <joint name="ball1a_z" type="continuous">
    <parent link="ball1a_y_link"/>
    <child link="ball1a_z_link"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="ball1a_z_link"/>
  <joint name="platform_joint" type="fixed">
    <parent link="ball1a_z_link"/>
    <child link="platform"/>
    <origin xyz="0.03856946079199353 0.04 0.03181818181818179" rpy="-3.141592653589793 0.689775000785499 -3.141592653589793"/>
  </joint>
  <link name="platform">
    <visual>
      <geometry><cylinder radius="0.05" length="0.012"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.05 0 0" rpy="0 1.5708 1.5708"/>
      <geometry><cylinder radius="0.007" length="0.08"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="-0.025 0.043301 0" rpy="0 1.5708 -2.618"/>
      <geometry><cylinder radius="0.007" length="0.08"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="-0.025 -0.043301 0" rpy="0 1.5708 -0.5236"/>
      <geometry><cylinder radius="0.007" length="0.08"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="platform"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0">
    <visual>
      <geometry><sphere radius="0.016"/></geometry>
      <material name="tool"/>
    </visual>
  </link>
  <joint name="elbow1b_y" type="continuous">
    <parent link="arm1"/>
    <child link="cross1b"/>
    <origin xyz="0.25 0.04 0" rpy="0 -2.451817652804294 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross1b"/>
  <joint name="elbow1b_x" type="continuous">
    <parent link="cross1b"/>
    <child link="rod1b"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="rod1b">
    <visual>
      <origin xyz="0 0 0.275"/>
      <geometry><cylinder radius="0.005" length="0.55"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.55"/>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="motor2" type="revolute">
    <parent link="base_link"/>
    <child link="arm2"/>
    <origin xyz="-0.07499999999999997 0.1299038105676658 0" rpy="0 0 2.094395102393195"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.047197551196598" upper="1.74532925199433" effort="0" velocity="6"/>
  </joint>
  <link name="arm2">
    <visual>
      <origin xyz="0.125 0 0" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.013" length="0.25"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin rpy="0 1.5708 1.5708"/>
      <geometry><cylinder radius="0.024" length="0.03"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.25 0 0" rpy="0 1.5708 1.5708"/>
      <geometry><cylinder radius="0.008" length="0.08"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="elbow2a_y" type="continuous">
    <parent link="arm2"/>
    <child link="cross2a"/>
    <origin xyz="0.25 -0.04 0" rpy="0 -2.451817652804294 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross2a"/>
  <joint name="elbow2a_x" type="continuous">
    <parent link="cross2a"/>
    <child link="rod2a"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="rod2a">
    <visual>
      <origin xyz="0 0 0.275"/>
      <geometry><cylinder radius="0.005" length="0.55"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.55"/>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="elbow2b_y" type="continuous">
    <parent link="arm2"/>
    <child link="cross2b"/>
    <origin xyz="0.25 0.04 0" rpy="0 -2.451817652804294 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross2b"/>
  <joint name="elbow2b_x" type="continuous">
    <parent link="cross2b"/>
    <child link="rod2b"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="rod2b">
    <visual>
      <origin xyz="0 0 0.275"/>
      <geometry><cylinder radius="0.005" length="0.55"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.55"/>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="motor3" type="revolute">
    <parent link="base_link"/>
    <child link="arm3"/>
    <origin xyz="-0.07500000000000007 -0.1299038105676658 0" rpy="0 0 4.188790204786391"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.047197551196598" upper="1.74532925199433" effort="0" velocity="6"/>
  </joint>
  <link name="arm3">
    <visual>
      <origin xyz="0.125 0 0" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.013" length="0.25"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin rpy="0 1.5708 1.5708"/>
      <geometry><cylinder radius="0.024" length="0.03"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.25 0 0" rpy="0 1.5708 1.5708"/>
      <geometry><cylinder radius="0.008" length="0.08"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="elbow3a_y" type="continuous">
    <parent link="arm3"/>
    <child link="cross3a"/>
    <origin xyz="0.25 -0.04 0" rpy="0 -2.451817652804294 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross3a"/>
  <joint name="elbow3a_x" type="continuous">
    <parent link="cross3a"/>
    <child link="rod3a"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="rod3a">
    <visual>
      <origin xyz="0 0 0.275"/>
      <geometry><cylinder radius="0.005" length="0.55"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.55"/>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="elbow3b_y" type="continuous">
    <parent link="arm3"/>
    <child link="cross3b"/>
    <origin xyz="0.25 0.04 0" rpy="0 -2.451817652804294 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross3b"/>
  <joint name="elbow3b_x" type="continuous">
    <parent link="cross3b"/>
    <child link="rod3b"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="rod3b">
    <visual>
      <origin xyz="0 0 0.275"/>
      <geometry><cylinder radius="0.005" length="0.55"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.55"/>
      <geometry><sphere radius="0.011"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <constraint name="ball1b" type="spherical">
    <parent link="rod1b"/>
    <parent_origin xyz="0 0 0.55"/>
    <child link="platform"/>
    <child_origin xyz="0.05 0.04 0"/>
  </constraint>
  <constraint name="ball2a" type="spherical">
    <parent link="rod2a"/>
    <parent_origin xyz="0 0 0.55"/>
    <child link="platform"/>
    <child_origin xyz="0.009641016151377555 0.06330127018922194 0"/>
  </constraint>
  <constraint name="ball2b" type="spherical">
    <parent link="rod2b"/>
    <parent_origin xyz="0 0 0.55"/>
    <child link="platform"/>
    <child_origin xyz="-0.05964101615137754 0.02330127018922195 0"/>
  </constraint>
  <constraint name="ball3a" type="spherical">
    <parent link="rod3a"/>
    <parent_origin xyz="0 0 0.55"/>
    <child link="platform"/>
    <child_origin xyz="-0.05964101615137756 -0.0233012701892219 0"/>
  </constraint>
  <constraint name="ball3b" type="spherical">
    <parent link="rod3b"/>
    <parent_origin xyz="0 0 0.55"/>
    <child link="platform"/>
    <child_origin xyz="0.009641016151377517 -0.06330127018922194 0"/>
  </constraint>
  <!-- The commanded joints are the actuated ones, and the initial values are home. -->
  <ros2_control name="delta" type="system">
    <hardware><plugin>mock_components/GenericSystem</plugin></hardware>
    <joint name="motor1">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
    </joint>
    <joint name="motor2">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
    </joint>
    <joint name="motor3">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
    </joint>
  </ros2_control>
</robot>
