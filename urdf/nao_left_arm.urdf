<?xml version="1.0"?>
<!-- The left arm of the NAO humanoid. base_link is the torso. -->
<robot name="nao_left_arm">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 0.075"/>
      <geometry><box size="0.08 0.11 0.09"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.1" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.036" length="0.14"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.04" length="0.08"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.19"/>
      <geometry><sphere radius="0.05"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.055"/>
      <geometry><cylinder radius="0.045" length="0.03"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.036 0 0.085"/>
      <geometry><sphere radius="0.013"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.135"/>
      <geometry><cylinder radius="0.017" length="0.03"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.19" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.03" length="0.112"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.04 0.02 0.195"/>
      <geometry><sphere radius="0.009"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.04 -0.02 0.195"/>
      <geometry><sphere radius="0.009"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.075"/>
      <geometry><box size="0.08 0.11 0.09"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.1" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.036" length="0.14"/></geometry>
    </collision>
    <collision>
      <geometry><cylinder radius="0.04" length="0.08"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 -0.055"/>
      <geometry><cylinder radius="0.045" length="0.03"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.135"/>
      <geometry><cylinder radius="0.017" length="0.03"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.19"/>
      <geometry><sphere radius="0.05"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.19" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.03" length="0.112"/></geometry>
    </collision>
  </link>
  <joint name="LShoulderPitch" type="revolute">
    <parent link="base_link"/>
    <child link="link1"/>
    <origin xyz="0 0.098 0.1" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.08567" upper="2.08567" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link1">
    <visual>
      <origin xyz="0 0 -0.016"/>
      <geometry><cylinder radius="0.018" length="0.032"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.016"/>
      <geometry><cylinder radius="0.018" length="0.032"/></geometry>
    </collision>
  </link>
  <joint name="LShoulderRoll" type="revolute">
    <parent link="link1"/>
    <child link="link2"/>
    <origin rpy="1.5707963267948966 -1.5707963267948966 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.314159" upper="1.32645" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link2">
    <visual>
      <geometry><sphere radius="0.031"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.0095 -0.045 0" rpy="1.4149281253965742 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.024" length="0.070859"/></geometry>
      <material name="light"/>
    </visual>
    <collision>
      <geometry><sphere radius="0.031"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.0095 -0.045 0" rpy="1.4149281253965742 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.024" length="0.070859"/></geometry>
    </collision>
  </link>
  <joint name="LElbowYaw" type="revolute">
    <parent link="link2"/>
    <child link="link3"/>
    <origin xyz="0.015 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.08567" upper="2.08567" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="0 0 0.09"/>
      <geometry><cylinder radius="0.017" length="0.03"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.09"/>
      <geometry><cylinder radius="0.017" length="0.03"/></geometry>
    </collision>
  </link>
  <joint name="LElbowRoll" type="revolute">
    <parent link="link3"/>
    <child link="link4"/>
    <origin xyz="0 0 0.105" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.54462" upper="-0.0349066" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link4">
    <visual>
      <origin xyz="0 -0.039 0" rpy="1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.024" length="0.038"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.019" length="0.042"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 -0.0125 0" rpy="1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.017" length="0.025"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 -0.039 0" rpy="1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.024" length="0.038"/></geometry>
    </collision>
  </link>
  <joint name="LWristYaw" type="revolute">
    <parent link="link4"/>
    <child link="link5"/>
    <origin rpy="1.5707963267948966 -1.5707963267948966 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.82387" upper="1.82387" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link5">
    <visual>
      <origin xyz="0 0 0.0705"/>
      <geometry><cylinder radius="0.023" length="0.029"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.087"/>
      <geometry><sphere radius="0.023"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="-0.003 0.011 0.116" rpy="0 0.30851301431036565 2.9441970937399127"/>
      <geometry><cylinder radius="0.0055" length="0.033586"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.003 -0.011 0.116" rpy="0 0.30851301431036565 -2.9441970937399127"/>
      <geometry><cylinder radius="0.0055" length="0.033586"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.02 0 0.1065" rpy="0 0.4182243295792291 3.141592653589793"/>
      <geometry><cylinder radius="0.0055" length="0.029547"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.0705"/>
      <geometry><cylinder radius="0.023" length="0.029"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.087"/>
      <geometry><sphere radius="0.023"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.003 0.011 0.116" rpy="0 0.30851301431036565 2.9441970937399127"/>
      <geometry><cylinder radius="0.0055" length="0.033586"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.003 -0.011 0.116" rpy="0 0.30851301431036565 -2.9441970937399127"/>
      <geometry><cylinder radius="0.0055" length="0.033586"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.02 0 0.1065" rpy="0 0.4182243295792291 3.141592653589793"/>
      <geometry><cylinder radius="0.0055" length="0.029547"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link5"/>
    <child link="tool0"/>
    <origin xyz="0.01231 0 0.1137"/>
  </joint>
  <link name="tool0"/>
  <joint name="l_gripper_joint" type="fixed">
    <parent link="link5"/>
    <child link="l_gripper"/>
    <origin xyz="-0.01231 0 0.1137" rpy="-3.141592653589793 -1.5707963267948966 0"/>
  </joint>
  <link name="l_gripper"/>
</robot>
